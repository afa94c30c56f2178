import { createHash } from 'node:crypto';
import { toTime, zoneOf } from './clock';
import { mailFolders } from './mail';
import { assign, bodyOf, type Call, Fault, type Module, need, rows, sortAndCut } from './protocol';
import { HOME_CONTEXT, type State, type User } from './state';

const MAX_TITLE_LENGTH = 767;
const TEXTS = ['title', 'description', 'version_comment', 'filename', 'file_mimetype'];

const FOLDER_COLUMNS = {
  1: 'id',
  20: 'folder_id',
  300: 'title',
  309: 'total',
  316: 'standard_folder_type',
};

const COLUMNS = {
  1: 'id',
  2: 'created_by',
  4: 'creation_date',
  5: 'last_modified',
  20: 'folder_id',
  700: 'title',
  702: 'filename',
  703: 'file_mimetype',
  704: 'file_size',
  705: 'version',
  706: 'description',
  708: 'file_md5sum',
  709: 'version_comment',
};

/** Whoever can read a folder may add to it, and change what they added. */
export interface DriveFolder {
  id: string;
  folder_id: string;
  title: string;
  /** Makes it private. */
  owner?: User;
}

interface Version {
  title?: string;
  description?: string;
  version_comment?: string;
  filename?: string;
  file_mimetype?: string;
  bytes?: Buffer;
}

export interface Document {
  number: number;
  folder: string;
  creator: User;
  created: number;
  stamp: number;
  /** By version number. Version 0 has no file. */
  versions: Version[];
}

export function addDocument(state: State, creator: User, folder: string, version: Version) {
  const stamp = state.nextStamp();
  const versions = version.bytes ? [{}, version] : [version];
  const document = { number: state.nextId(), folder, creator, created: stamp, stamp, versions };
  state.documents.push(document);
  return document;
}

function canRead(user: User, { owner = user }: DriveFolder) {
  return user.context.id === HOME_CONTEXT.id && owner === user;
}

function openFolder({ state, user }: Call, id: string, denial: string) {
  const folder = state.folders.find((candidate) => candidate.id === id);
  if (!folder) throw new Fault('FLD-0008', 'ERROR');
  if (!canRead(user, folder)) throw new Fault(denial, 'PERMISSION_DENIED');
  return folder;
}

/** The number alone finds a document, whichever folder the caller names. */
function open(call: Call, id: string) {
  const document = call.state.documents.find(({ number }) => `${number}` === id.split('/').at(-1));
  if (!document) throw new Fault('IFO-0438', 'USER_INPUT');
  openFolder(call, document.folder, 'IFO-0400');
  return document;
}

function idOf({ state }: Call, { folder, number }: Document) {
  return state.form === 'chronos' ? `${folder}/${number}` : String(number);
}

function toRecord(call: Call, document: Document, version = document.versions.length - 1) {
  if (!document.versions[version]) throw new Fault('IFO-0300', 'USER_INPUT');
  const { bytes, ...texts } = document.versions[version];
  return {
    ...texts,
    id: idOf(call, document),
    folder_id: document.folder,
    created_by: document.creator.id,
    creation_date: toTime(document.created, zoneOf(call)),
    last_modified: toTime(document.stamp, zoneOf(call)),
    version: String(version),
    file_size: bytes?.length ?? 0,
    file_md5sum: bytes && createHash('md5').update(bytes).digest('hex'),
  };
}

function useOf({ state, user }: Call) {
  return state.documents
    .filter(({ creator }) => creator === user)
    .flatMap(({ versions }) => versions)
    .reduce((sum, { bytes }) => sum + (bytes?.length ?? 0), 0);
}

function versionFrom(call: Call, start: Version) {
  const version = { ...start };
  assign(version, bodyOf(call), TEXTS);
  if (version.title?.length > MAX_TITLE_LENGTH) throw new Fault('IFO-0100', 'TRUNCATED');
  return version;
}

function update(call: Call) {
  const { state, user, upload } = call;
  const document = open(call, need(call, 'id'));
  if (document.creator !== user) throw new Fault('IFO-0403', 'PERMISSION_DENIED');
  if (document.stamp > Number(need(call, 'timestamp'))) throw new Fault('IFO-1302', 'CONFLICT');
  if (upload && user.quota >= 0 && useOf(call) + upload.bytes.length > user.quota) {
    throw new Fault('FLS-0024', 'CAPACITY');
  }

  const folder = openFolder(call, bodyOf(call).folder_id ?? document.folder, 'IFO-0402').id;
  const uploaded = upload && {
    filename: upload.name,
    file_mimetype: upload.type,
    bytes: upload.bytes,
  };
  const version = versionFrom(call, uploaded ?? document.versions.at(-1));
  const isTaken = (other: Document) =>
    other !== document &&
    other.folder === folder &&
    other.versions.at(-1).filename === version.filename;
  if (version.filename && state.documents.some(isTaken)) throw new Fault('IFO-0441', 'USER_INPUT');

  if (!upload) document.versions.pop();
  document.versions.push(version);
  Object.assign(document, { folder, stamp: state.nextStamp() });
  return { data: idOf(call, document), timestamp: document.stamp };
}

export const infostore: Module = {
  'GET all'(call) {
    const { id } = openFolder(call, need(call, 'folder'), 'IFO-0400');
    const records = call.state.documents
      .filter(({ folder }) => folder === id)
      .map((document) => toRecord(call, document));
    return { data: rows(call, COLUMNS, sortAndCut(call, COLUMNS, records)) };
  },

  'GET get'(call) {
    const document = open(call, need(call, 'id'));
    const version = call.query.version ? Number(call.query.version) : undefined;
    return { data: toRecord(call, document, version), timestamp: document.stamp };
  },

  'GET document'(call) {
    const { versions } = open(call, need(call, 'id'));
    const { bytes, filename, file_mimetype } = versions.at(Number(call.query.version ?? -1)) ?? {};
    if (!bytes) throw new Fault('IFO-0500', 'ERROR');

    const isVerbatim = call.query.delivery === 'download';
    const headers = {
      'content-type': isVerbatim ? 'application/octet-stream' : String(file_mimetype),
      'content-disposition': `attachment; filename="${encodeURIComponent(filename)}"`,
    };
    const isSanitized = !isVerbatim && file_mimetype === 'text/html';
    return { file: { headers, bytes: isSanitized ? Buffer.from('<html></html>') : bytes } };
  },

  'PUT new'(call) {
    const folder = openFolder(call, need({ query: bodyOf(call) }, 'folder_id'), 'IFO-0402');
    const document = addDocument(call.state, call.user, folder.id, versionFrom(call, {}));
    return { data: idOf(call, document), timestamp: document.stamp };
  },

  'PUT update': update,
  'POST update': update,

  /** Lists what it left for having changed. */
  'PUT delete'(call) {
    const left = bodyOf(call).filter(({ id }) => {
      const document = open(call, id);
      if (document.creator !== call.user) throw new Fault('IFO-0445', 'PERMISSION_DENIED');
      if (document.stamp > Number(need(call, 'timestamp'))) return true;
      call.state.documents.splice(call.state.documents.indexOf(document), 1);
      return false;
    });
    return { data: left };
  },
};

export const folders: Module = {
  'GET get': (call) => ({
    data: { ...openFolder(call, need(call, 'id'), 'FLD-0003'), owner: undefined },
  }),

  'GET list'(call) {
    const parent = need(call, 'parent');
    const all = parent.startsWith('default0')
      ? mailFolders(call)
      : call.state.folders.filter((folder) => canRead(call.user, folder));
    const children = all.filter(({ folder_id }) => folder_id === parent);
    return { data: rows(call, FOLDER_COLUMNS, children) };
  },
};

export const quota: Module = {
  'GET filestore': (call) => ({ data: { quota: call.user.quota, use: useOf(call) } }),
};
