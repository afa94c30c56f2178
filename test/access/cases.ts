import { PASSWORD } from '../conformance/embedded';
import { PNG } from '../conformance/seeds';
import { word } from '../conformance/suite';
import type { OcsClient } from '../support/client';
import { CONFIDANT, SECRET, type Things } from './world';

export type Verdict = 'served' | 'challenged' | 'refused' | 'unsupported';

type Parameters = NonNullable<globalThis.Parameters<OcsClient['get']>[1]>;

export interface Case {
  /** For a stranger, for another user and for the owner. */
  verdicts: readonly [Verdict, Verdict, Verdict];
  /** The parameters, those of the path among them. */
  given?: (things: Things) => Parameters;
  /** The owner's reply has this, and no other may. */
  reveals?: string;
  owner?: 'admin';
}

type Details = Omit<Case, 'verdicts' | 'given'>;

function kind(verdicts: Case['verdicts'], usual: Details = {}) {
  return (given?: Case['given'] | Parameters, details: Details = {}): Case => ({
    verdicts,
    given: typeof given === 'object' ? () => given : given,
    ...usual,
    ...details,
  });
}

const everyone = kind(['served', 'served', 'served']);
/** Each user is served, about their own data. */
const users = kind(['challenged', 'served', 'served']);
const ownerAlone = kind(['challenged', 'refused', 'served']);
const adminAlone = kind(['challenged', 'refused', 'served'], { owner: 'admin' });
const privateProfile = kind(['refused', 'refused', 'served']);
const notServed = kind(['unsupported', 'unsupported', 'unsupported']);

const secret = { reveals: SECRET };
const confidant = { reveals: CONFIDANT };
const post = { subject: 'Hello', message: 'Well' };
const entry = { app: 'app', key: 'key' };
const localfile = new File([PNG], 'other.png');

const item = (things: Things) => ({ id: things.item });
const draft = (things: Things) => ({ id: things.item, name: 'New', type: things.categoryId });
const preview = (things: Things) => ({ id: things.item, previewid: 1 });
const event = (things: Things) => ({ id: things.event, name: 'New', category: 10 });
const group = (things: Things) => ({ groupId: things.group });
const membership = (userId: string) => (things: Things) => ({ userId, groupid: things.group });

function newAccount() {
  const login = word();
  const names = { login, userid: login, firstname: 'New', lastname: 'User' };
  return { ...names, password: PASSWORD, email: `${login}@example.org` };
}

/** By route. The things are ann's, and bob is the other user. */
export const CASES: Record<string, Case> = {
  'GET config': everyone(),

  'POST person/check': everyone({ login: 'bob', password: PASSWORD }),
  'POST person/add': everyone(newAccount),
  'GET person/confirm/:token': notServed({ token: 'guessed' }),
  'GET person/data': everyone({ city: 'Annstown' }, secret),
  'GET person/data/:id': privateProfile({ id: 'ann' }, secret),
  'GET person/self': users({}, secret),
  'POST person/self': users({ city: 'Elsewhere', personid: 'ann' }),
  'GET person/balance': users(),
  'GET person/attributes/:id/:app/:key?': privateProfile({ id: 'ann', ...entry }, secret),
  'POST person/setattribute/:app/:key': users({ ...entry, value: 'new' }),
  'POST person/deleteattribute/:app/:key': users(entry),

  'GET friend/data/:id': privateProfile({ id: 'ann' }),
  'GET friend/receivedinvitations': users({}, confidant),
  'GET friend/sentinvitations': users(),
  'POST friend/invite/:id': users({ id: 'admin', message: 'Hello' }),
  'POST friend/approve/:id': ownerAlone({ id: CONFIDANT }),
  'POST friend/decline/:id': users({ id: CONFIDANT }),
  'POST friend/cancel/:id': users({ id: CONFIDANT }),

  'GET message': users(),
  'GET message/:folder': users({ folder: 0 }, secret),
  'GET message/:folder/:id': ownerAlone(({ message }) => ({ folder: 0, id: message }), secret),
  'POST message/:folder?': users({ folder: 2, to: 'admin', ...post }),

  'GET activity': users({}, secret),
  'POST activity': users({ message: 'Hello' }),
  'GET cloud/activity': users({}, secret),

  'GET content/categories': everyone(),
  'GET content/licenses': everyone(),
  'GET content/distributions': everyone(),
  'GET content/dependencies': everyone(),
  'GET content/homepages': everyone(),
  'GET content/data': everyone({ user: 'ann' }),
  'GET content/data/:id': everyone(item),
  'GET content/download/:id/:itemid?': everyone((things) => ({ ...item(things), itemid: 1 })),
  'GET content/recommendations/:id': everyone(item),
  'POST content/vote/:id': users((things) => ({ ...item(things), vote: 80 })),
  'POST content/add': users(draft),
  'POST content/edit/:id': ownerAlone(draft),
  'POST content/delete/:id': ownerAlone(item),
  'POST content/uploaddownload/:id': ownerAlone((things) => ({ ...item(things), localfile })),
  'POST content/deletedownload/:id': ownerAlone(item),
  'POST content/uploadpreview/:id/:previewid': ownerAlone((things) => ({
    ...preview(things),
    localfile,
  })),
  'POST content/deletepreview/:id/:previewid': ownerAlone(preview),
  'GET achievements/content/:id?': notServed(item),
  'POST achievements/content/:id?': notServed(item),
  'PUT achievement/content/:id?': notServed(item),
  'POST achievements/progress/:id?': notServed(item),
  'DELETE achievements/progress/:id?': notServed(item),

  'GET fan/data/:id': everyone(item),
  'GET fan/status/:id': users(item),
  'POST fan/add/:id': users(item),
  'POST fan/remove/:id': users(item),

  'GET knowledgebase/data': everyone(),
  'GET knowledgebase/data/:id': everyone(({ question }) => ({ id: question })),
  'POST knowledgebase/data': users(post),
  'POST knowledgebase/answer/:id': ownerAlone(({ question }) => ({ id: question, answer: 'No' })),

  'GET event/data': everyone(),
  'GET event/data/:id': everyone(event),
  'POST event/add': users(event),
  'POST event/edit/:id': ownerAlone(event),
  'POST event/delete/:id': ownerAlone(event),

  'GET comments/data/:type/:contentid/:contentid2?': everyone((things) => ({
    type: 1,
    contentid: things.item,
    contentid2: 0,
  })),
  'POST comments/add': users((things) => ({ type: 1, content: things.item, ...post })),
  'POST comments/vote/:id': users(({ comment }) => ({ id: comment, vote: 80 })),

  'GET privatedata/getattribute/:app/:key?': users(entry, secret),
  'POST privatedata/setattribute/:app/:key': users({ ...entry, value: 'new' }),
  'POST privatedata/deleteattribute/:app/:key': users(entry),

  'GET forum/list': everyone(),
  'GET forum/topics/list': everyone(),
  'POST forum/topic/add': users(({ forumId }) => ({ forum: forumId, content: 'Well', ...post })),

  'GET cloud/capabilities': everyone(),
  'GET cloud/user': users({}, secret),
  'GET cloud/users': adminAlone({}, confidant),
  'POST cloud/users': adminAlone(newAccount),
  'GET cloud/users/:userId': ownerAlone({ userId: 'ann' }, secret),
  'PUT cloud/users/:userId': ownerAlone({ userId: 'ann', key: 'displayname', value: 'New' }),
  'DELETE cloud/users/:userId': adminAlone({ userId: 'leaver' }),
  'PUT cloud/users/:userId/enable': adminAlone({ userId: 'sleeper' }),
  'PUT cloud/users/:userId/disable': adminAlone({ userId: 'sleeper' }),
  'POST cloud/users/:userId/welcome': notServed({ userId: 'ann' }),
  'GET cloud/users/:userId/groups': ownerAlone({ userId: 'ann' }),
  'POST cloud/users/:userId/groups': adminAlone(membership('bob')),
  'DELETE cloud/users/:userId/groups': adminAlone(membership(CONFIDANT)),
  'GET cloud/users/:userId/subadmins': adminAlone({ userId: CONFIDANT }),
  'POST cloud/users/:userId/subadmins': adminAlone(membership('sleeper')),
  'DELETE cloud/users/:userId/subadmins': adminAlone(membership(CONFIDANT)),
  'GET cloud/groups': adminAlone(),
  'POST cloud/groups': adminAlone(() => ({ groupid: word() })),
  'GET cloud/groups/:groupId': adminAlone(group, confidant),
  'GET cloud/groups/:groupId/subadmins': adminAlone(group, confidant),
  'DELETE cloud/groups/:groupId': adminAlone(group),
  'GET cloud/apps': notServed(),
  'GET cloud/apps/:appId': notServed({ appId: 'files' }),
  'POST cloud/apps/:appId': notServed({ appId: 'files' }),
  'DELETE cloud/apps/:appId': notServed({ appId: 'files' }),
};
