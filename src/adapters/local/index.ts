import { defineAdapter } from '../adapter';
import { contentBackend } from './content';
import { localOptions } from './options';

export const localAdapter = defineAdapter({
  options: localOptions,
  embedded: true,
  async create(_options, context) {
    const storage = await context.storage();
    return contentBackend(storage, context);
  },
});
