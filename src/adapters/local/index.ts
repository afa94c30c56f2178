import { defineAdapter } from '../adapter';
import { communityBackend } from './community';
import { contentBackend } from './content';
import { localOptions } from './options';

export const localAdapter = defineAdapter({
  options: localOptions,
  embedded: true,
  async create(options, context) {
    const storage = await context.storage();
    const community = communityBackend(storage, options, context);
    const content = contentBackend(storage, context);
    return {
      ...community,
      ...content,
      services: { ...community.services, ...content.services },
      sameForEveryone: [...community.sameForEveryone, ...(content.sameForEveryone ?? [])],
    };
  },
});
