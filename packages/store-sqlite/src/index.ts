export { type SqliteDatabase, type SqliteStoreOptions, sqliteStore } from "./sqlite-store.ts";
