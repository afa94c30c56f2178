// Releases that run side by side during an upgrade must agree on these, so they never change.

export const REPLICAS_KEY = 'replicas';
export const CHANGES_KEY = 'changes';
export const CHANGES_CHANNEL = 'changed';

/** Holds a random token. A result is valid while the tokens are those that it was fetched under. */
export function tagKey(tag: string): string {
  return `tag:${tag}`;
}

/** The same for doubt: a result that was fetched under another token is only `suspect`. */
export function doubtKey(serverId: string): string {
  return `doubt:${serverId}`;
}
