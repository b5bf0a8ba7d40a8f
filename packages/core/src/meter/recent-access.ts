// Access as this process has read it in the last few seconds, so that a use costs no second read.
import { LRUCache } from "lru-cache";
import type { SubscriptionsFeature } from "../subscriptions/create-subscriptions.ts";
import type { SavedAccess } from "../subscriptions/saved-access.ts";
import { nameOf, type Subject } from "../subscriptions/subject.ts";

export interface RecentAccess {
  /** Gives nothing if the user has been synced in this process since. */
  peek(user: string): SavedAccess | undefined;
  read(subject: Subject): Promise<SavedAccess>;
}

const RECENT_MS = 5000;
const MOST_USERS = 10_000;

export function createRecentAccess(subscriptions: SubscriptionsFeature): RecentAccess {
  const recent = new LRUCache<string, { access: SavedAccess; until: number }>({ max: MOST_USERS });
  let syncs = 0;
  subscriptions.onSynced((subject) => {
    syncs++;
    recent.delete(nameOf(subject));
  });

  return {
    peek(user) {
      const found = recent.peek(user);
      return found && performance.now() < found.until ? found.access : undefined;
    },
    async read(subject) {
      const syncsBefore = syncs;
      const access = await subscriptions.read(subject);
      // A sync that has ended meanwhile may have been this user's.
      if (syncs === syncsBefore)
        recent.set(nameOf(subject), { access, until: performance.now() + RECENT_MS });
      return access;
    },
  };
}
