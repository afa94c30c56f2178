import { canSee, type Post, PostType } from './forum';
import { type Call, invalidParameter, loggedIn, pageNumber, type Routes } from './request';
import { basicUser, escapeHtml, listedTopic } from './shapes';

const HITS_PER_PAGE = 50;
const LAST_PAGE = 10;
const MIN_LENGTH = 3;

type Filter = (post: Post, value: string) => boolean;

/** A sample of Discourse's operators, with one of each form. They count inside quotes too. */
const FILTERS: [RegExp, Filter][] = [
  [/^categor(?:y|ies):(.+)$/i, (post, ids) => ids.split(',').some((id) => isIn(post, id))],
  [/^#(.+)$/, ({ topic }, name) => topic.category?.name.toLowerCase() === name.toLowerCase()],
  [/^(?:@|user:)(.+)$/i, ({ user }, name) => user.username === name],
  [/^min_posts:(\d+)$/i, ({ topic }, count) => topic.posts.length >= Number(count)],
  [/^in:first|^f$/i, ({ number }) => number === 1],
];
const SOLVED: [RegExp, Filter] = [/status:solved/i, ({ topic }) => topic.answer !== undefined];

export const searchRoutes: Routes = {
  'GET /search.json'(call) {
    const term = call.query.get('q') ?? '';
    if (term.length < MIN_LENGTH) invalidParameter('q');
    const asked = pageNumber(call, 1);
    const start = (asked > LAST_PAGE ? 0 : Math.max(asked - 1, 0)) * HITS_PER_PAGE;
    call.limits.count(call.user ? 'search' : 'anonymousSearch', call.user?.username);

    const hits = search(call, term);
    if (!hits) return { grouped_search_result: null };
    const page = hits.slice(start, start + HITS_PER_PAGE);
    return {
      posts: page.map((post) => ({
        ...basicUser(post.user),
        id: post.id,
        blurb: escapeHtml(post.raw.slice(0, 300)),
        post_number: post.number,
        topic_id: post.topic.id,
      })),
      ...(page.length > 0 && { topics: page.map(({ topic }) => listedTopic(call, topic)) }),
      grouped_search_result: {
        term,
        error: null,
        more_full_page_results: hits.length > start + HITS_PER_PAGE || null,
      },
    };
  },
};

/** The first matching post of each topic, or nothing where no word is long enough. */
function search(call: Call, term: string) {
  const { words, tests, isByDate, inMessages, inTitle } = parse(call, term);
  if (tests.length === 0 && words.every(({ length }) => length < MIN_LENGTH)) return undefined;

  const matches = (post: Post) => {
    const title = post.number === 1 ? post.topic.title : '';
    const text = `${title} ${inTitle ? '' : post.raw}`.toLowerCase();
    return words.every((word) => text.includes(word)) && tests.every((test) => test(post));
  };
  const hits = call.forum.topics
    .filter((topic) => canSee(call.user, topic) && (topic.members !== undefined) === inMessages)
    .flatMap(
      ({ posts }) => posts.find((post) => post.type === PostType.regular && matches(post)) ?? [],
    );
  return isByDate ? hits.reverse() : hits;
}

function parse(call: Call, term: string) {
  const filters = call.settings.solvedPlugin ? [...FILTERS, SOLVED] : FILTERS;
  const words: string[] = [];
  const tests: ((post: Post) => boolean)[] = [];
  const modes = { isByDate: false, inMessages: false, inTitle: false };
  const cleaned = term.replace(/[\u200b-\u200d\ufeff"'\u201c\u201d\u02bc\u2018\u2019]/g, '');
  for (const word of cleaned.split(/\s+/).filter(Boolean)) {
    const [pattern, filter] = filters.find(([candidate]) => candidate.test(word)) ?? [];
    if (pattern && filter) tests.push((post) => filter(post, pattern.exec(word)?.[1] ?? ''));
    else if (/^(l|order:\w+)$/i.test(word)) modes.isByDate = /^(l$|order:latest)/i.test(word);
    else if (/^(t|in:title)$/i.test(word)) modes.inTitle = true;
    else if (/^in:(messages|personal)$/i.test(word)) modes.inMessages = Boolean(loggedIn(call));
    else words.push(word.toLowerCase());
  }
  return { words, tests, ...modes };
}

/** With `=`, the category's children do not count. */
function isIn({ topic: { category } }: Post, id: string) {
  return [`=${category?.id}`, `${category?.id}`, `${category?.parent?.id}`].includes(id);
}
