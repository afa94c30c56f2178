import type { Readable } from 'node:stream';

/** A file that the gateway serves for a backend, at `/{provider}/files/{backend}/{key}/{name}`. */
export interface FileRef {
  /** The backend's own handle. It must change when the bytes do, and be under 2,000 characters. */
  key: string;
  name: string;
}

/** A name as it ends a link, and so as `openFile` gets it back. KNewStuff saves a file under it. */
export function asFileName(name: string): string {
  return /^\.{0,2}$/.test(name) ? 'download' : name.replace(/[/\\\p{Cc}\p{Cs}]/gu, '_');
}

/** An address elsewhere, or a file behind the gateway. */
export type Link = string | FileRef;

export type FileSource =
  | { kind: 'redirect'; url: string }
  | { kind: 'disk'; path: string; etag: string; contentType?: string }
  | { kind: 'stream'; body: Readable; size?: number; contentType?: string };

/** A file from a request, on disk until the request is answered. A backend may move it. */
export class Upload {
  constructor(
    readonly path: string,
    /** As the client gave it, without folders. Never use it as a path. */
    readonly name: string,
    readonly size: number,
  ) {}
}
