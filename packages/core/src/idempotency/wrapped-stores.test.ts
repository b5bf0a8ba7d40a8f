// Apps put their own functions in front of a store's five operations, to trace calls or change keys.
import { createClient, createReconciler } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { expect, test, vi } from "vitest";
import { receiver, simulator } from "#support/basics";
import { notesOn } from "#support/store-watch";

const OPERATIONS = ["claim", "renew", "complete", "release", "read"];
const addOne = (saved) => ({ count: (saved?.count ?? 0) + 1 });

const forTenant =
  (operation) =>
  (key, ...rest) =>
    operation(`tenant:${key}`, ...rest);
const tenantOperations = (store) =>
  Object.fromEntries(OPERATIONS.map((name) => [name, forTenant(store[name])]));

const WRAPPERS = {
  "a spread": (store) => ({ ...store, ...tenantOperations(store) }),
  assignment: (store) => Object.assign(store, tenantOperations(store)),
  "Object.create": (store) => Object.assign(Object.create(store), tenantOperations(store)),
  "a Proxy of the five": (store) =>
    new Proxy(store, {
      get: (target, name) => (OPERATIONS.includes(name) ? forTenant(target[name]) : target[name]),
    }),
  "a Proxy of every function": (store) =>
    new Proxy(store, {
      get: (target, name) =>
        typeof target[name] === "function" ? forTenant(target[name]) : target[name],
    }),
  "a Proxy that takes every name for an operation": (store) =>
    new Proxy({}, { get: (_, name) => forTenant((...args) => store[name](...args)) }),
  "a subclass": (store) => {
    function Base() {}
    Base.prototype = store;
    class TenantStore extends Base {}
    Object.assign(TenantStore.prototype, tenantOperations(store));
    return new TenantStore();
  },
};

test.each(Object.entries(WRAPPERS))("nothing goes around a wrapper made by %s", async (_, wrap) => {
  const store = memoryStore();
  const { read, schedule } = store;
  const notes = notesOn(wrap(store));
  await notes.update("key", addOne);
  await notes.schedule("work").put("a", 1);

  expect(await notes.read("key")).toEqual({ count: 1 });
  expect(await notes.schedule("work").count()).toBe(1);
  expect(await read("tenant:key")).toMatchObject({ note: '{"v":1,"count":1}' });
  expect(await read("key")).toBeUndefined();
  expect(await schedule.count("work", 1)).toBe(0);
});

test("a spy that is added after start-up sees reads and writes", async () => {
  const store = memoryStore();
  const notes = notesOn(store);
  await notes.update("key", addOne);

  const release = vi.spyOn(store, "release");
  expect(await notes.update("key", addOne)).toEqual({ count: 2 });
  expect(release).toHaveBeenCalledWith("key", expect.anything(), '{"v":1,"count":2}');
  vi.spyOn(store, "read").mockRejectedValue(new Error("down"));
  await expect(notes.read("key")).rejects.toMatchObject({ code: "store_unavailable" });
});

test("a wrapper that hides other servers' lists says so, and either fix in the message works", async () => {
  const [unibee, plain] = [await simulator(), memoryStore()];
  await notesOn(plain).schedule("failed-events").put("ev-1", 1);

  function serverOn(store) {
    const { webhooks } = receiver({ store });
    webhooks.on("user.updated", () => {});
    const client = createClient(unibee.clientOptions);
    return createReconciler({ client, webhooks, url: "http://127.0.0.1/webhooks" });
  }
  const listedFor = (store) => notesOn(store).schedule("failed-events").count();

  const { errors } = await serverOn({ ...plain }).run();
  expect(errors).toMatchObject([{ message: expect.stringContaining("schedule: store.schedule") }]);
  expect(await listedFor({ ...plain })).toBe(0);

  expect(await listedFor({ ...plain, schedule: plain.schedule })).toBe(1);

  await serverOn(plain).prepareRollback();
  expect(await listedFor({ ...plain })).toBe(1);
  expect((await serverOn({ ...plain }).run()).errors).toEqual([]);
});
