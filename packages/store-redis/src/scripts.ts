// Format 1. Each record is one string, which starts with the format version:
//   1                                   completed; Redis shares small integers, so it costs nothing
//   1|c|<value>                         completed, with a value
//   1|o|<attempt>|<until>|<owner>|<note>  leased until that time on Redis's clock, or released
// The owner is empty once released. A note starts with "=", so that an empty one can be told from none.
//
// Scripts answer with lists of strings, which every client and protocol version reads alike.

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

  release: `${AS_OWNER}
if ARGV[4] ~= '' then note = ARGV[4] end
redis.call('SET', KEYS[1], '1|o|' .. attempt .. '|0||' .. note, 'PX', ARGV[3])
return {'yes'}`,

  read: `${LOAD}
if not record then return {'none'} end
if completed then return completed end
${CLOCK}
return {tonumber(leasedUntil) > now and 'running' or 'open', note}`,
};
