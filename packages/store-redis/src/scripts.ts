// Format 1. Each record is one string, which starts with the format version:
//   1                                   completed; Redis shares small integers, so it costs nothing
//   1|c|<value>                         completed, with a value
//   1|o|<attempt>|<until>|<owner>|<note>  leased until that time on Redis's clock, or released
// Once released, the owner is empty, or is the token of the call that wrote the note. A note starts
// with "=", so that an empty one can be told from none.
//
// Scripts answer with lists of strings, which every client and protocol version reads alike.
import type { StoreSchedule } from "@unibee-kit/core/internal";

const LOAD = `
local record = redis.call('GET', KEYS[1])
local attempt, leasedUntil, owner, note = 0, 0, '', ''
local completed
if record == '1' then
  completed = {'completed', ''}
elseif record and string.sub(record, 1, 4) == '1|c|' then
  completed = {'completed', '=' .. string.sub(record, 5)}
elseif record then
  attempt, leasedUntil, owner, note = string.match(record, '^1|o|(%d+)|(%d+)|([^|]*)|(.*)$')
  if not attempt then
    return redis.error_reply('a record is not in format 1: upgrade unibee-kit, or give it a prefix of its own')
  end
end
`;

const CLOCK = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
`;

// ARGV: owner, leaseMs, retentionMs, then "=" and the value or note, or "" for none.
const HOLD = `
local leased = string.format('1|o|%d|%d|', attempt, now + ARGV[2]) .. ARGV[1] .. '|' .. note
redis.call('SET', KEYS[1], leased, 'PX', string.format('%d', ARGV[2] + ARGV[3]))
`;

const AS_OWNER = `${LOAD}
if owner ~= ARGV[1] then return {'no'} end
`;

export type Operation = "claim" | "renew" | "complete" | "release" | "read";

export const SCRIPTS: Record<Operation, string> = {
  // A client may resend a claim after reconnecting, so the same owner gets the same answer.
  claim: `${LOAD}
if completed then return completed end
${CLOCK}
if owner ~= ARGV[1] then
  if tonumber(leasedUntil) > now then return {'running'} end
  attempt = attempt + 1
end
${HOLD}
return {'claimed', note, tostring(attempt)}`,

  renew: `${AS_OWNER}${CLOCK}${HOLD}
return {'yes'}`,

  complete: `${AS_OWNER}
redis.call('SET', KEYS[1], ARGV[4] == '' and '1' or '1|c|' .. string.sub(ARGV[4], 2), 'PX', ARGV[3])
return {'yes'}`,

  // With a note, ARGV[5] is the call's token, by which a call that is sent again knows its own write.
  release: `${LOAD}
if owner == ARGV[5] then return {'yes'} end
if owner ~= ARGV[1] then return {'no'} end
if ARGV[4] ~= '' then note = ARGV[4] end
redis.call('SET', KEYS[1], '1|o|' .. attempt .. '|0|' .. (ARGV[5] or '') .. '|' .. note, 'PX', ARGV[3])
return {'yes'}`,

  read: `${LOAD}
if not record then return {'none'} end
if completed then return completed end
${CLOCK}
return {tonumber(leasedUntil) > now and 'running' or 'open', note}`,
};

// ARGV: the call's token, then for each key the expected note, the new note and retentionMs.
// It answers with a state and a text for each key.
export const SWAP_SCRIPT = `
local records, written, reply, now = redis.call('MGET', unpack(KEYS)), {}, {}

local function isLive(leasedUntil)
  if leasedUntil == '0' then return false end
  if not now then
    local time = redis.call('TIME')
    now = time[1] * 1000 + math.floor(time[2] / 1000)
  end
  return tonumber(leasedUntil) > now
end

local function swap(key, record, expected, new, retentionMs)
  local attempt, note = '0', ''
  local isWrite = new and new ~= ''
  if record == '1' then return 'completed', '' end
  if record then
    local _, headEnd, leasedUntil, owner
    _, headEnd, attempt, leasedUntil, owner = string.find(record, '^1|o|(%d+)|(%d+)|([^|]*)|')
    if not headEnd then
      if string.sub(record, 1, 4) == '1|c|' then return 'completed', '=' .. string.sub(record, 5) end
      return 'running', ''
    end
    note = string.sub(record, headEnd + 1)
    -- A client may resend the call after reconnecting, and must not be told that it has failed.
    if isWrite and owner == ARGV[1] and not written[key] then return 'swapped', '' end
    if isLive(leasedUntil) then return 'running', note end
  end
  if not isWrite or note ~= expected then return record and 'open' or 'none', note end
  written[key] = '1|o|' .. attempt .. '|0|' .. ARGV[1] .. '|' .. new
  redis.call('SET', key, written[key], 'PX', retentionMs)
  return 'swapped', ''
end

for i, key in ipairs(KEYS) do
  local record = written[key] or records[i]
  reply[2 * i - 1], reply[2 * i] = swap(key, record, ARGV[3 * i - 1], ARGV[3 * i], ARGV[3 * i + 1])
end
return reply`;

// Scripts even for single commands, so that a client needs no other method.
export const SCHEDULE_SCRIPTS: Record<keyof StoreSchedule, string> = {
  put: "return {redis.call('ZADD', KEYS[1], unpack(ARGV))}",
  add: `if redis.call('ZADD', KEYS[1], 'NX', ARGV[2], ARGV[1]) == 1 then return {ARGV[2]} end
return {redis.call('ZSCORE', KEYS[1], ARGV[1])}`,
  remove: "return {redis.call('ZREM', KEYS[1], ARGV[1])}",
  timeOf: "return {redis.call('ZSCORE', KEYS[1], ARGV[1]) or nil}",
  count: "return {redis.call('ZCOUNT', KEYS[1], '-inf', ARGV[1])}",
  range:
    "return redis.call('ZRANGEBYSCORE', KEYS[1], ARGV[1], ARGV[2], 'WITHSCORES', 'LIMIT', ARGV[3], ARGV[4])",
};
