import type { Cache } from '../../core/cache/cache';
import type { Entry, Reply } from '../../core/cache/entry';

/** Makes each reply to a cached result once, however many callers are waiting for it. */
export class Renderer {
  private readonly underWay = new WeakMap<Entry, Map<string, Promise<Reply>>>();

  constructor(private readonly cache: Cache) {}

  async replyFor(entry: Entry, variant: string, render: () => Promise<Reply>): Promise<Reply> {
    const replies = this.underWay.get(entry) ?? new Map<string, Promise<Reply>>();
    const existing = entry.replies.get(variant) ?? replies.get(variant);
    if (existing) return existing;

    const rendering = render();
    this.underWay.set(entry, replies.set(variant, rendering));
    try {
      const reply = await rendering;
      this.cache.keepReply(entry, variant, reply);
      return reply;
    } finally {
      replies.delete(variant);
      if (replies.size === 0) this.underWay.delete(entry);
    }
  }
}
