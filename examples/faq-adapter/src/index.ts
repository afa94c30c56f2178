import { type AdapterContext, defineAdapter, OcsError, option } from 'ocs-gateway';
import { z } from 'zod';

const faqSchema = z.array(
  z.object({
    id: z.string(),
    question: z.string(),
    answer: z.string().optional(),
    changed: z.iso.datetime(),
  }),
);

type Entry = z.output<typeof faqSchema>[number];

const ORDERS = {
  new: (first: Entry, second: Entry) => Date.parse(second.changed) - Date.parse(first.changed),
  alpha: (first: Entry, second: Entry) => first.question.localeCompare(second.question),
};

export default defineAdapter({
  options: { url: option.url, file: option.text.default('faq.json') },

  create({ url, file }, { http }) {
    const load = () => loadFaq(http, url + encodeURIComponent(file));

    return {
      services: {
        // Without `add` and `answer`, the gateway tells clients that those are not supported.
        knowledgebase: {
          async list({ search = '', contentId, categoryId, sort, page, pageSize }) {
            // No question here belongs to an item or a category.
            const entries = (contentId ?? categoryId) ? [] : await load();
            const found = entries.filter((entry) => mentions(entry, search)).sort(ORDERS[sort]);
            const shown = found.slice(page * pageSize, (page + 1) * pageSize);
            return { items: shown.map(toQuestion), total: found.length };
          },

          async get({ id }) {
            const entry = (await load()).find((candidate) => candidate.id === id);
            if (!entry) throw new OcsError('notFound', 'There is no such question.');
            return toQuestion(entry);
          },
        },
      },
      sameForEveryone: ['knowledgebase'],
      diagnose: async () => [
        { level: 'ok', message: `It has ${(await load()).length} questions.` },
      ],
    };
  },
});

/** Anything but a whole FAQ is an outage, which the gateway covers with its last good reply. */
function loadFaq(http: AdapterContext['http'], url: string): Promise<Entry[]> {
  return http.call({ url }, ({ status, body }) => {
    if (status !== 200) throw new OcsError('unavailable', `The site answered with HTTP ${status}.`);
    try {
      return faqSchema.parse(JSON.parse(body.toString()));
    } catch (cause) {
      throw new OcsError('unavailable', 'The site did not answer with an FAQ.', { cause });
    }
  });
}

function mentions({ question, answer = '' }: Entry, search: string): boolean {
  return `${question}\n${answer}`.toLowerCase().includes(search.toLowerCase());
}

function toQuestion({ id, question, answer, changed }: Entry) {
  return { id, subject: question, answer, answered: answer !== undefined, changed };
}
