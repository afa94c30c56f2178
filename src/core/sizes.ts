/** A limit as a message states it: in the largest unit that leaves it exact. */
export function sizeInWords(bytes: number): string {
  if (bytes % 2 ** 30 === 0) return `${bytes / 2 ** 30} GB`;
  if (bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20} MB`;
  return `${bytes} bytes`;
}
