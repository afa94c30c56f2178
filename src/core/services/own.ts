import type { User } from '../caller';
import type { Topic } from '../topics';

/** The caller's own topic of some kind. A stranger has none. */
export function own(user: User | undefined, topicOf: (personId: string) => Topic): Topic[] {
  return user ? [topicOf(user.id)] : [];
}
