import { textOf } from '../../envelope/extra';
import * as kind from '../../envelope/kinds';
import { type Codec, record } from '../../envelope/record';
import type { Value } from '../../envelope/value';
import type { XmlElement } from '../../xml/read';
import type { Category, Choice, Content, ContentFile, Download, License, Preview } from './port';

const choiceFields = { id: ['id', kind.id], name: ['name', kind.text] } as const;

/** A distribution, a dependency or a type of homepage. */
export const choiceRecord = record<Choice>({
  fields: choiceFields,
  defaults: { id: '', name: '' },
  ignored: ['homepagetype'],
});

export const categoryRecord = record<Category>({
  fields: {
    ...choiceFields,
    displayName: ['display_name', kind.text],
    parentId: ['parent_id', kind.token],
    xdgType: ['xdg_type', kind.token],
  },
  defaults: { id: '', name: '' },
});

export const licenseRecord = record<License>({
  fields: { ...choiceFields, link: ['link', kind.token] },
  defaults: { id: '', name: '' },
});

export const downloadRecord = record<Download>({
  fields: {
    way: ['downloadway', kind.integer],
    link: ['downloadlink', kind.link],
    mimeType: ['mimetype', kind.token],
    packageName: ['packagename', kind.text],
    repository: ['packagerepository', kind.token],
    gpgFingerprint: ['gpgfingerprint', kind.text],
    gpgSignature: ['gpgsignature', kind.text],
  },
  defaults: {},
});

const itemRecord = record<Omit<Content, 'previews' | 'files'>>({
  fields: {
    id: ['id', kind.id],
    name: ['name', kind.text],
    version: ['version', kind.text],
    categoryId: ['typeid', kind.id],
    categoryName: ['typename', kind.text],
    language: ['language', kind.text],
    personId: ['personid', kind.text],
    created: ['created', kind.localTime],
    changed: ['changed', kind.localTime],
    downloads: ['downloads', kind.integerAsText],
    score: ['score', kind.integer],
    summary: ['summary', kind.text],
    description: ['description', kind.text],
    changelog: ['changelog', kind.text],
    licenseId: ['licensetype', kind.token],
    license: ['license', kind.text],
    tags: ['tags', kind.text],
    comments: ['comments', kind.integer],
    fans: ['fans', kind.integer],
    detailPage: ['detailpage', kind.token],
  },
  defaults: { id: '' },
});

const previewRecord = record<Omit<Preview, 'position'>>({
  fields: { picture: ['previewpic', kind.link], thumbnail: ['smallpreviewpic', kind.link] },
  defaults: {},
});

const fileRecord = record<Omit<ContentFile, 'position'>>({
  fields: {
    way: ['downloadway', kind.integer],
    distribution: ['downloadtype', kind.text],
    price: ['downloadprice', kind.decimal],
    priceReason: ['downloadreason', kind.text],
    link: ['downloadlink', kind.link],
    name: ['downloadname', kind.text],
    sizeKiB: ['downloadsize', kind.integer],
    md5: ['downloadmd5sum', kind.token],
    version: ['download_version', kind.text],
    tags: ['downloadtags', kind.text],
    gpgFingerprint: ['downloadgpgfingerprint', kind.text],
    gpgSignature: ['downloadgpgsignature', kind.text],
    packageName: ['downloadpackagename', kind.text],
    repository: ['downloadrepository', kind.token],
  },
  defaults: {},
  // Attica sees a price only with this.
  derived: { downloadbuy: ({ price }) => (price ? 1 : undefined) },
});

const FILE_FIELD = /^(download.*\D)([1-9]\d{0,3})$/;
const PREVIEW_FIELD = /^((?:small)?previewpic)([1-9]\d{0,3})$/;

/** Files and previews are fields of the item, whose names end in their position. */
export const contentRecord: Codec<Content> = {
  write(content, view, details) {
    const fields: Record<string, Value> = details ? { '@details': details } : {};
    itemRecord.writeInto(fields, content, view);
    if (fields.homepage) {
      // Attica lists only homepages that have a number.
      fields.homepage1 ??= fields.homepage;
      fields.homepagetype1 ??= fields.homepagetype;
    }
    for (const preview of content.previews) {
      previewRecord.writeInto(fields, preview, view, String(preview.position));
    }
    for (const file of content.files) {
      fileRecord.writeInto(fields, named(file), view, String(file.position));
    }
    return fields;
  },

  read({ children }) {
    const own: XmlElement[] = [];
    const previewSlots = new Slots(PREVIEW_FIELD);
    const fileSlots = new Slots(FILE_FIELD);
    for (const child of children) {
      if (!fileSlots.take(child) && !previewSlots.take(child)) own.push(child);
    }

    const previews = previewSlots
      .inOrder()
      .map(([position, elements]) => ({ position, ...previewRecord.readFrom(elements) }))
      .filter(({ picture, thumbnail }) => picture ?? thumbnail);
    const files: ContentFile[] = [];
    for (const [position, elements] of fileSlots.inOrder()) {
      const file = { position, ...fileRecord.readFrom(elements) };
      if (file.name ?? file.link ?? file.packageName) files.push(file);
      else own.push(...leftOver(elements, position));
    }
    return { ...itemRecord.readFrom(own), previews, files };
  },
};

/** Attica knows of a file only if it has a name. */
function named(file: ContentFile): ContentFile {
  if (file.name) return file;
  const name = typeof file.link === 'object' ? file.link.name : file.packageName;
  return { ...file, name: name ?? `Download ${file.position}` };
}

/** Some servers send empty slots, and a name such as `downloadsha256` only looks numbered. */
function leftOver(elements: XmlElement[], position: number): XmlElement[] {
  return elements
    .filter((element) => textOf(element).trim() !== '')
    .map((element) => ({ ...element, name: `${element.name}${position}` }));
}

/** Gathers numbered elements by their number, which it takes off their names. */
class Slots {
  private readonly byPosition = new Map<number, XmlElement[]>();

  constructor(private readonly pattern: RegExp) {}

  take(element: XmlElement): boolean {
    const match = this.pattern.exec(element.name);
    if (!match) return false;

    const [, name = '', digits] = match;
    const slot = this.byPosition.get(Number(digits)) ?? [];
    slot.push({ ...element, name });
    this.byPosition.set(Number(digits), slot);
    return true;
  }

  inOrder(): [number, XmlElement[]][] {
    return [...this.byPosition].sort(([first], [second]) => first - second);
  }
}
