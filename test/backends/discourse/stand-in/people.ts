import type { User } from './forum';
import { type Call, invalidAccess, loggedIn, notFound, pageNumber, type Routes } from './request';
import { basicUser, profileOf } from './shapes';

const PEOPLE_PER_PAGE = 50;
const MAX_MATCHES = 20;
const ACTIONS_PER_PAGE = 30;

export const peopleRoutes: Routes = {
  // Pages of the site that have the address of a profile.
  'GET /u/admin-login.json': () => '<!DOCTYPE html><title>Log in</title>',
  'GET /u/check_username.json': () => ({ available: false }),

  'GET /u/{username}.json': ({ forum, params, user }) => ({
    user_badges: [],
    user: profileOf(forum.findUser(params.username) ?? notFound(), user),
  }),

  'PUT /u/{username}.json'(call) {
    const user = loggedIn(call);
    if (call.forum.findUser(call.params.username) !== user) invalidAccess();
    const { name = user.name, ...profile } = call.body;
    user.name = name as string | null;
    Object.assign(user.profile, profile);
    return { success: 'OK', user: profileOf(user, user) };
  },

  'GET /directory_items.json'(call) {
    const { user } = call;
    const page = pageNumber(call, 0);
    const all = directoryFor(call);
    const people = all.slice(page * PEOPLE_PER_PAGE, (page + 1) * PEOPLE_PER_PAGE);
    // A reader who is not among the first ten is put on top as well.
    if (user && page === 0 && people.length > 0 && !people.slice(0, 10).includes(user)) {
      people.unshift(user);
    }
    return {
      directory_items: people.map((person) => ({ id: person.id, user: basicUser(person) })),
      meta: { total_rows_directory_items: all.length },
    };
  },

  'GET /user_actions.json'({ forum, query }) {
    const user = forum.findUser(query.get('username') ?? '') ?? notFound();
    const types = (query.get('filter') ?? '').split(',').map(Number);
    const offset = Number(query.get('offset'));
    const actions = forum
      .publicPostsBy(user)
      .reverse()
      .map(({ topic, number }) => ({
        action_type: number === 1 ? 4 : 5,
        topic_id: topic.id,
        post_number: number,
      }))
      .filter(({ action_type }) => types.includes(action_type));
    return { user_actions: actions.slice(offset, offset + ACTIONS_PER_PAGE) };
  },
};

/** A search that finds anyone also finds the one who searches. */
function directoryFor({ forum, query, user }: Call) {
  const everyone = forum.users.filter(({ id }) => id > 0);
  const term = query.get('name')?.toLowerCase();
  if (!term) return everyone;

  const startsAWord = ({ username, name }: User) =>
    ` ${username} ${name ?? ''}`.toLowerCase().includes(` ${term}`);
  const found = everyone.filter(startsAWord).slice(0, MAX_MATCHES);
  return everyone.filter((one) => found.includes(one) || (found.length > 0 && one === user));
}
