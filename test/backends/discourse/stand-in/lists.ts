import { canRead, type Category, PostType, type Topic, type User } from './forum';
import { type Call, invalidAccess, loggedIn, notFound, pageNumber, type Routes } from './request';
import { basicUser, escapeHtml, lastPostOf, listedTopic, postOf, slugOf } from './shapes';

const TOPICS_PER_PAGE = 30;
const POSTS_PER_PAGE = 50;
const LAZY_CATEGORIES_PER_PAGE = 20;
const LAZY_SUBCATEGORIES = 5;
const FEATURED_TOPICS = 3;

export const listRoutes: Routes = {
  'GET /categories.json': (call) => ({
    category_list: { can_create_category: false, categories: categoryPage(call) },
  }),

  'GET /latest.json'(call) {
    const { forum, query, settings, user } = call;
    const id = Number(query.get('category'));
    const withChildren = query.get('no_subcategories') !== 'true';
    const onlySolved = settings.solvedPlugin && query.get('solved') === 'yes';
    const topics = forum
      .topicsFor(user)
      .filter((topic) =>
        id
          ? topic.category?.id === id || (withChildren && topic.category?.parent?.id === id)
          : topic !== topic.category?.about,
      )
      .filter(({ answer }) => answer || !onlySolved);
    return topicList(call, query.get('order') === 'created' ? topics : byActivity(topics));
  },

  'GET /topics/private-messages/{username}.json': mailbox(
    ({ posts, archivedBy }, owner) =>
      !archivedBy.has(owner) && posts.some(({ user }) => user !== owner),
  ),
  'GET /topics/private-messages-sent/{username}.json': mailbox(
    ({ posts, archivedBy }, owner) =>
      !archivedBy.has(owner) && posts.some(({ user }) => user === owner),
  ),
  'GET /topics/private-messages-archive/{username}.json': mailbox(({ archivedBy }, owner) =>
    archivedBy.has(owner),
  ),

  'GET /posts.json'(call) {
    // The post that `before` names comes again.
    const newest = Number(call.query.get('before')) || Infinity;
    const posts = call.forum
      .topicsFor(call.user)
      .flatMap((topic) => topic.posts)
      .filter(({ id, type, hidden }) => id <= newest && type === PostType.regular && !hidden)
      .sort((one, other) => other.id - one.id)
      .slice(0, POSTS_PER_PAGE);
    return {
      latest_posts: posts.map((post) => ({
        ...postOf(call, post, true),
        topic_title: post.topic.title,
        category_id: post.topic.category?.id,
      })),
    };
  },
};

function categoryPage(call: Call) {
  const { forum, query, settings, user } = call;
  const page = Math.max(pageNumber(call, 1), 1);
  const childrenOf = (parent?: Category) =>
    forum.categories.filter((category) => category.parent === parent && canRead(user, category));

  if (settings.lazyCategories) {
    // The first few children follow their parents in one flat list.
    const size = LAZY_CATEGORIES_PER_PAGE;
    const parents = childrenOf().slice((page - 1) * size, page * size);
    const children = parents.flatMap((parent) => childrenOf(parent).slice(0, LAZY_SUBCATEGORIES));
    return [...parents, ...children].map((category) => categoryOf(call, category));
  }
  const nested = (category: Category): object => {
    const children = query.get('include_subcategories') === 'true' ? childrenOf(category) : [];
    return {
      ...categoryOf(call, category),
      ...(children.length > 0 && { subcategory_list: children.map(nested) }),
    };
  };
  return page === 1 ? childrenOf().map(nested) : [];
}

function categoryOf(call: Call, category: Category) {
  const topics = call.forum.topics.filter((topic) => topic.category === category);
  const featured = byActivity(topics).slice(0, FEATURED_TOPICS);
  const { about } = category;
  return {
    id: category.id,
    name: category.name,
    slug: slugOf(category.name),
    topic_count: topics.length - 1,
    description_text: escapeHtml(category.description),
    topic_url: about ? `/t/${slugOf(about.title)}/${about.id}` : null,
    read_restricted: category.readers !== undefined,
    uploaded_logo: null,
    ...(category.parent && { parent_category_id: category.parent.id }),
    ...(call.query.has('include_topics') && {
      topics: featured.map((topic) => listedTopic(call, topic)),
    }),
  };
}

function byActivity(topics: Topic[]) {
  return topics.toSorted(
    (one, other) =>
      Number(other.pinned ?? false) - Number(one.pinned ?? false) ||
      lastPostOf(other).id - lastPostOf(one).id,
  );
}

function mailbox(holds: (topic: Topic, owner: User) => boolean) {
  return (call: Call) => {
    const reader = loggedIn(call);
    const owner = call.forum.findUser(call.params.username) ?? notFound();
    if (owner !== reader && !reader.admin) invalidAccess();
    const topics = call.forum.topics.filter(
      (topic) => topic.members?.includes(owner) && holds(topic, owner),
    );
    return topicList(call, byActivity(topics));
  };
}

function topicList(call: Call, all: Topic[]) {
  const page = pageNumber(call, 0);
  const topics = all.slice(page * TOPICS_PER_PAGE, (page + 1) * TOPICS_PER_PAGE);
  const users = new Set<User>();
  const refer = (user: User) => {
    users.add(user);
    return { user_id: user.id };
  };
  const listed = topics.map((topic) => ({
    ...listedTopic(call, topic),
    last_poster_username: lastPostOf(topic).user.username,
    posters: [...new Set(topic.posts.map(({ user }) => user))].map(refer),
    participants: topic.members?.filter((member) => member !== call.user).map(refer),
  }));
  return {
    ...(users.size > 0 && { users: [...users].map(basicUser) }),
    topic_list: {
      per_page: TOPICS_PER_PAGE,
      // Any full page claims to have a next one.
      ...(topics.length === TOPICS_PER_PAGE && { more_topics_url: `/latest?page=${page + 1}` }),
      topics: listed,
    },
  };
}
