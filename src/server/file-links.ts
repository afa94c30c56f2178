import { OcsError } from '../core/errors';
import { asFileName, type FileRef, type Link } from '../core/files';
import type { View } from '../core/operations/operation';
import { backendsOf, type MountedBackend, type Provider } from '../core/provider';
import type { Secrets } from '../core/secrets';
import { segmentsOf } from './ocs/target';

export const FILES_PATH = '/files/';
const PURPOSE = 'closed file link';

/**
 * The addresses `/{provider}/files/{backend}/{key}/{name}`. Clients fetch them without a login, so
 * a closed provider's have a signature before the key.
 */
export class FileLinks {
  constructor(private readonly secrets: Secrets) {}

  writerFor(provider: Provider, backend: MountedBackend | undefined, base: string): View['urlOf'] {
    const folder = `${base}/${provider.id}${FILES_PATH}${backend?.name ?? ''}`;
    return (link: Link) => {
      if (typeof link === 'string') return link;
      const signature = provider.closed
        ? `${this.secrets.sign(PURPOSE, signedText(provider, backend?.name, link.key))}/`
        : '';
      return `${folder}/${signature}${encode(link.key)}/${encode(asFileName(link.name))}`;
    };
  }

  /** `path` lies below the provider. */
  read(provider: Provider, path: string): { backend: MountedBackend; file: FileRef } {
    const [backendName, ...rest] = segmentsOf(path.slice(FILES_PATH.length));
    const signature = provider.closed ? rest.shift() : undefined;
    const [key = '', name = '', ...surplus] = rest;
    const backend = backendsOf(provider).find((candidate) => candidate.name === backendName);
    const isGenuine =
      !provider.closed ||
      this.secrets.verify(PURPOSE, signedText(provider, backendName, key), signature ?? '');

    const isWellFormed = key !== '' && name !== '' && surplus.length === 0;
    if (!backend || !isWellFormed || !isGenuine || `${key}${name}`.includes('\0')) {
      throw noSuchFile();
    }
    return { backend, file: { key, name } };
  }
}

export function noSuchFile(): OcsError {
  return new OcsError('notFound', 'There is no such file.');
}

function signedText(provider: Provider, backendName: string | undefined, key: string): string {
  return JSON.stringify([provider.id, backendName, key]);
}

function encode(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd'));
}
