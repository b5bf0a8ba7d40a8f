import { expect, test } from "vitest";
import { simulator } from "#support/basics";
import { createClient } from "../index.ts";
import { paginate } from "./paging.ts";

async function withPayments(count) {
  const unibee = await simulator();
  const newestFirst = [];
  while (newestFirst.length < count) newestFirst.unshift((await unibee.renewal()).paymentId);
  return { unibee, newestFirst, client: createClient(unibee.clientOptions) };
}

async function collect(rows, afterEach = () => {}) {
  const all = [];
  for await (const row of rows) await afterEach(row, all.push(row.payment?.paymentId ?? row));
  return all;
}

test("rows added meanwhile repeat none", async () => {
  const { unibee, client, newestFirst } = await withPayments(10);
  expect(await collect(client.payments.list({ count: 3 }), () => unibee.renewal())).toEqual(
    newestFirst,
  );
});

test("rows that leave the filter meanwhile hide none", async () => {
  const { unibee, client, newestFirst } = await withPayments(10);
  const cancel = ({ payment }) => unibee.cancelPayment(payment);
  expect(await collect(client.payments.list({ status: 10, count: 3 }), cancel)).toEqual(
    newestFirst,
  );
});

test("a null list is empty", async () => {
  const { unibee, client } = await withPayments(0);
  expect(await collect(client.payments.list())).toEqual([]);
  expect(await client.refunds.list({ paymentId: (await unibee.renewal()).paymentId })).toEqual({
    refundDetails: [],
    total: 0,
  });
  expect(await client.webhookEndpoints.list()).toEqual({ endpointList: [] });
});

test("a server that caps the page size is read to the end", async () => {
  const rows = [1, 2, 3, 4, 5];
  const fetchPage = async (page) => ({ rows: rows.slice(page * 2, page * 2 + 2), total: 5 });
  expect(await collect(paginate(fetchPage, (row) => row, {}))).toEqual(rows);
});

test("a server that ignores the page is an error, not an endless loop", async () => {
  const fetchPage = async () => ({ rows: [1, 2], total: 9 });
  await expect(collect(paginate(fetchPage, (row) => row, { count: 2 }))).rejects.toThrow(
    /repeated the same rows/,
  );
});

test("a backlog that drains from both ends is read in few calls, and none is skipped", async () => {
  const rows = Array.from({ length: 700 }, (_, index) => index);
  let calls = 0;
  async function fetchPage(page, count) {
    calls++;
    rows.splice(0, 3);
    rows.pop();
    return { rows: rows.slice(page * count, (page + 1) * count), total: rows.length };
  }
  expect(await collect(paginate(fetchPage, (row) => row, {}))).toEqual(
    expect.arrayContaining(rows),
  );
  expect(calls).toBeLessThanOrEqual(14);
});

test("an empty answer in the middle of a list does not end it", async () => {
  const { unibee, client, newestFirst } = await withPayments(7);
  const failOnce = (_, count) => count === 3 && unibee.faults.emptyList();
  expect(await collect(client.payments.list({ count: 3 }), failOnce)).toEqual(newestFirst);
});
