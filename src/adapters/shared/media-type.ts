import { lookup } from 'mime-types';

export const ANY_BYTES = 'application/octet-stream';

export function mediaTypeOf(fileName: string): string {
  return lookup(fileName) || ANY_BYTES;
}
