import type {
  ContentDraft,
  ContentQuery,
  ContentService,
  FileDraft,
} from '../../../core/services/content/port';
import {
  categoryRecord,
  choiceRecord,
  contentRecord,
  downloadRecord,
  licenseRecord,
} from '../../../core/services/content/records';
import { type Parameters, path } from '../api/request';
import type { OcsServer } from '../api/server';
import type { Sender } from '../api/transport';

/** The content service with the server's own links, which may be signed and may expire. */
export type RemoteContent = {
  [Method in keyof ContentService]: ContentService[Method] extends (
    input: infer Input,
    caller: never,
  ) => infer Result
    ? (input: Input, sender: Sender) => Result
    : never;
};

export function remoteContent(server: OcsServer): RemoteContent {
  const api = server.endpoints('content');
  return {
    categories: async (_, sender) =>
      (await api('categories').get('content/categories', sender)).all(categoryRecord),
    licenses: async (_, sender) =>
      (await api('licenses').get('content/licenses', sender)).all(licenseRecord),
    distributions: async (_, sender) =>
      (await api('distributions').get('content/distributions', sender)).all(choiceRecord),
    dependencies: async (_, sender) =>
      (await api('dependencies').get('content/dependencies', sender)).all(choiceRecord),
    homepageTypes: async (_, sender) =>
      (await api('homepageTypes').get('content/homepages', sender)).all(choiceRecord),

    list: (query, sender) =>
      api('list').page(contentRecord, query, 'content/data', sender, filtersOf(query)),
    get: async ({ id }, sender) =>
      (await api('get').get(path`content/data/${id}`, sender)).one(contentRecord),
    recommendations: ({ id, categories, ...paging }, sender) =>
      api('recommendations').page(
        contentRecord,
        paging,
        path`content/recommendations/${id}`,
        sender,
        { categories: joined(categories, 'x') },
      ),
    async download({ id, position }, sender) {
      const reply = await api('download').send(
        {
          method: 'GET',
          path: path`content/download/${id}/${position}`,
          hasEffect: sender.credentials !== undefined,
        },
        sender,
      );
      return reply.one(downloadRecord);
    },

    vote: ({ id, vote }, sender) => api('vote').change(path`content/vote/${id}`, sender, { vote }),
    add: (draft, sender) => api('add').create('content/add', sender, formOf(draft)),
    edit: ({ id, ...draft }, sender) =>
      api('edit').change(path`content/edit/${id}`, sender, formOf(draft)),
    remove: ({ id }, sender) => api('remove').change(path`content/delete/${id}`, sender),
    uploadDownload: ({ id, file }, sender) =>
      api('uploadDownload').upload(path`content/uploaddownload/${id}`, sender, file),
    removeDownload: ({ id }, sender) =>
      api('removeDownload').change(path`content/deletedownload/${id}`, sender),
    uploadPreview: ({ id, position, file }, sender) =>
      api('uploadPreview').upload(path`content/uploadpreview/${id}/${position}`, sender, file),
    removePreview: ({ id, position }, sender) =>
      api('removePreview').change(path`content/deletepreview/${id}/${position}`, sender),
  };
}

function joined(ids: string[], separator: string): string | undefined {
  return ids.length > 0 ? ids.join(separator) : undefined;
}

function filtersOf(query: ContentQuery): Parameters {
  return {
    ...query.extra,
    format: undefined,
    categories: joined(query.categories, 'x'),
    distribution: joined(query.distributions, ','),
    license: joined(query.licenses, ','),
    search: query.search,
    user: query.user,
    tags: query.tags,
    external: query.hostedOnly ? 'off' : undefined,
    sortmode: query.sort,
  };
}

function spelt(flag: boolean | undefined, yes: string, no: string): string | undefined {
  if (flag === undefined) return undefined;
  return flag ? yes : no;
}

function formOf(draft: ContentDraft): Parameters {
  const form: Parameters = {
    name: draft.name,
    type: draft.categoryId,
    version: draft.version,
    summary: draft.summary,
    description: draft.description,
    changelog: draft.changelog,
    licensetype: draft.licenseId,
    license: draft.license,
    depend: draft.dependencyId,
    tags: draft.tags,
    feedbackurl: draft.feedbackUrl,
    donation: spelt(draft.donation, 'yes', ''),
    donationreason: draft.donationReason,
    osbsproject: draft.buildServiceProject,
    osbspackage: draft.buildServicePackage,
    announceupdate: spelt(draft.announce, '1', '0'),
  };
  const number = (fields: Parameters, position: number | ''): void => {
    for (const [name, value] of Object.entries(fields)) form[`${name}${position}`] = value;
  };
  for (const { position, url, typeId } of draft.homepages) {
    number({ homepage: url, homepagetype: typeId }, position === 1 ? '' : position);
  }
  for (const { position, url } of draft.videos) number({ video: url }, position);
  for (const file of draft.files) number(fileFormOf(file), file.position);
  return form;
}

function fileFormOf(file: FileDraft): Parameters {
  return {
    downloadtyp: file.way,
    downloadname: file.name,
    downloadlink: file.link,
    downloaddistributiontype: file.distributionId,
    downloadbuy: spelt(file.paid, '1', '0'),
    downloadbuyprice: file.price,
    downloadbuyreason: file.priceReason,
    downloadgpgfingerprint: file.gpgFingerprint,
    downloadgpgsignature: file.gpgSignature,
    downloadpackagename: file.packageName,
    downloadpackagerepository: file.repository,
  };
}
