import type { StoreCategory, StoreComment, StoreFile, StoreItem } from './catalogue';
import { type Answer, failure, type Row } from './envelope';
import type { FileHost } from './file-host';

export interface StoreData {
  categories: StoreCategory[];
  items: StoreItem[];
  /** Passwords by login. */
  users: Record<string, string>;
  fileHost: FileHost;
}

export interface ApiRequest {
  method: string;
  /** Below `/ocs/v1/`, without a final slash. */
  path: string;
  parameters: URLSearchParams;
  /** Who the Basic login is, where it is a good one. */
  user?: string;
}

const SHORT_DESCRIPTION = 300;

const ORDERS: Record<string, (a: StoreItem, b: StoreItem) => number> = {
  new: (a, b) => Date.parse(b.created) - Date.parse(a.created) || b.id - a.id,
  alpha: (a, b) => a.name.localeCompare(b.name),
  high: (a, b) => b.score - a.score,
  down: (a, b) => b.downloads - a.downloads,
};

/** Gives `undefined` for a path that the store has no route for. */
export function answerApi(store: StoreData, request: ApiRequest): Answer | undefined {
  const [service, action, ...rest] = request.path.split('/').map(decodeURIComponent);
  const item = store.items.find(({ id }) => String(id) === rest[service === 'comments' ? 1 : 0]);
  const noContent = failure(101, 'content not found');

  switch (`${service}/${action ?? ''}`) {
    case 'config/':
      return { data: { version: '1.7', website: 'store.example', host: '', ssl: 'true' } };
    case 'person/check':
      return checkLogin(store, request);
    case 'person/self':
      return person(store, request.user, request);
    case 'person/data':
      return rest[0] ? person(store, rest[0], request) : undefined;
    case 'content/categories':
      return categories(store);
    case 'content/data':
      if (!rest[0]) return listing(store, request.parameters);
      return item ? { element: 'content', rows: [content(store, item, 'full')] } : noContent;
    case 'content/download':
      return item ? download(store, item, Number(rest[1])) : noContent;
    case 'content/vote':
      return item ? vote(item, request) : noContent;
    case 'comments/data':
      return comments(rest[0] === '1' ? (item?.comments ?? []) : [], request.parameters);
  }
}

function checkLogin({ users }: StoreData, { method, parameters }: ApiRequest): Answer {
  if (method !== 'POST') return failure(405, 'method not allowed');
  const login = parameters.get('login');
  if (!login) return failure(101, 'please specify all mandatory fields');
  if (users[login] !== parameters.get('password')) return failure(102, 'login not valid');
  return { element: 'person', rows: [{ details: 'check', personid: login }] };
}

function person(store: StoreData, id: string | undefined, { user }: ApiRequest): Answer {
  const isKnown = id && (id in store.users || store.items.some((item) => item.user === id));
  if (!isKnown) return failure(101, 'person not found');
  const row = {
    details: user ? 'full' : 'summary',
    personid: id,
    privacy: 0,
    privacytext: 'public',
    firstname: id.toUpperCase(),
    lastname: '',
    avatarpic: store.fileHost.pictureLink(`${id}.png`, '100x100'),
    avatarpicfound: 1,
    profilepage: `https://store.example/u/${id}`,
    ...(user && { city: 'Berlin', country: 'Germany' }),
  };
  return { element: 'person', rows: [row] };
}

function categories(store: StoreData): Answer {
  const rows = store.categories.map((category) => ({
    id: category.id,
    name: category.name,
    display_name: category.displayName ?? category.name,
    parent_id: String(category.parentId ?? ''),
    xdg_type: category.xdgType ?? '',
  }));
  return { element: 'category', rows, total: rows.length };
}

function pageOf<T>(all: T[], parameters: URLSearchParams) {
  const asked = Number(parameters.get('pagesize'));
  const pageSize = asked >= 1 && asked <= 100 ? asked : 10;
  const start = Number(parameters.get('page')) * pageSize;
  return { pageSize, page: all.slice(start, start + pageSize) };
}

function listing(store: StoreData, parameters: URLSearchParams): Answer {
  const split = (name: string, separator: RegExp) =>
    (parameters.get(name) ?? '').split(separator).filter(Boolean);
  const wanted = split('categories', /[x,]/).map(Number);
  const isWanted = (id?: number): boolean =>
    id !== undefined &&
    (wanted.includes(id) || isWanted(store.categories.find((each) => each.id === id)?.parentId));
  const words = split('search', /\s+/).filter((word) => word.length >= 3);
  const user = parameters.get('user');
  const hasTags = (item: StoreItem, file?: StoreFile) =>
    split('tags', /,/).every((choices) =>
      choices.split('|').some((tag) => `${item.tags},${file?.tags}`.split(',').includes(tag)),
    );

  const found = store.items
    .filter((item) => wanted.length === 0 || isWanted(item.categoryId))
    .filter((item) => !user || item.user === user)
    .filter(({ name, description }) =>
      words.every((word) => `${name} ${description}`.toLowerCase().includes(word.toLowerCase())),
    )
    .filter((item) => hasTags(item) || item.files.some((file) => hasTags(item, file)))
    .sort(ORDERS[parameters.get('sortmode') ?? ''] ?? (() => 0));

  // Files are filtered, and items without one dropped, only after the page is cut.
  const { page, pageSize } = pageOf(found, parameters);
  const rows = page
    .map((item) => ({ ...item, files: item.files.filter((file) => hasTags(item, file)) }))
    .filter((item) => item.files.length > 0)
    .map((item) => content(store, item, 'summary'));
  return { element: 'content', rows, total: found.length, pageSize };
}

function byName(files: StoreFile[]) {
  return [...files].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function numbered(rows: Row[]): Row {
  return Object.fromEntries(
    rows.flatMap((row, index) =>
      Object.entries(row).map(([name, value]) => [`${name}${index + 1}`, value]),
    ),
  );
}

function content(store: StoreData, item: StoreItem, details: 'summary' | 'full'): Row {
  const category = store.categories.find(({ id }) => id === item.categoryId);
  const isCut = details === 'summary' && item.description.length > SHORT_DESCRIPTION;
  const page = `https://store.example/p/${item.id}`;
  const previews = item.previews.map((name) => ({
    previewpic: store.fileHost.pictureLink(name, '770x540'),
    smallpreviewpic: store.fileHost.pictureLink(name, '100x100'),
  }));
  const files = byName(item.files).map((file) => ({
    downloadway: 1,
    downloadtype: '',
    downloadprice: '0',
    downloadlink: store.fileHost.linkTo(item, file),
    downloadname: file.name,
    downloadsize: Math.round(file.size / 1024),
    downloadgpgfingerprint: '',
    downloadgpgsignature: '',
    downloadpackagename: '',
    downloadrepository: '',
    download_package_type: '',
    download_package_arch: '',
    download_version: file.version ?? '',
    downloadtags: file.tags ?? '',
    downloadmd5sum: file.redirectTo ? '' : file.md5,
  }));
  return {
    details,
    id: item.id,
    name: item.name,
    version: item.version,
    typeid: item.categoryId,
    typename: category?.displayName ?? category?.name,
    xdg_type: category?.xdgType ?? '',
    language: '',
    personid: item.user,
    created: item.created,
    changed: item.changed,
    downloads: String(item.downloads),
    score: item.score,
    summary: item.summary,
    description: isCut ? `${item.description.slice(0, SHORT_DESCRIPTION)}...` : item.description,
    changelog: details === 'full' ? item.changelog : undefined,
    comments: item.comments.length,
    ghns_excluded: 0,
    preview1: page,
    detailpage: page,
    tags: item.tags,
    ...item.extra,
    ...numbered(previews),
    ...numbered(files),
  };
}

function download({ fileHost }: StoreData, item: StoreItem, position: number): Answer {
  const file = byName(item.files)[position - 1];
  if (!file) return failure(103, 'content item not found');
  const row = {
    details: 'download',
    downloadway: 1,
    downloadlink: fileHost.linkTo(item, file),
    mimetype: /mimetype=([^,]+)/.exec(file.tags ?? '')?.[1] ?? '',
    gpgfingerprint: '',
    gpgsignature: '',
    packagename: '',
    repository: '',
    download_package_type: '',
    download_package_arch: '',
    downloadtags: file.tags ?? '',
  };
  return { element: 'content', rows: [row] };
}

function vote(item: StoreItem, { parameters }: ApiRequest): Answer {
  item.score = Math.round((item.score + (Number(parameters.get('vote')) || 0)) / 2);
  return { data: '' };
}

function comments(all: StoreComment[], parameters: URLSearchParams): Answer {
  const row = ({ id, text, user, children = [] }: StoreComment): Row => ({
    id,
    subject: '',
    text,
    childcount: children.length,
    user,
    date: '2025-02-03T04:05:06-05:00',
    score: 0,
    children: children.length > 0 ? children.map(row) : undefined,
  });
  return { element: 'comment', rows: pageOf(all, parameters).page.map(row) };
}
