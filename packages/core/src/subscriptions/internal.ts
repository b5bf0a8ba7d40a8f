// What the kit's other packages use of this feature. It is no promise to users.

export {
  type SubscriptionsFeature,
  subscriptionsOf,
} from "./create-subscriptions.ts";
export { isExternalId, nameOf, type Subject, subjectFor, subjectNamed } from "./subject.ts";
