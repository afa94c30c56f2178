import Ajv from 'ajv';
import { describeWith, reference } from '../../support/requirements';
import { type Parts, type Schema, Spec } from './openapi';
import type { Exchange } from './stand-in';

/** Where the published file, which was made from a few examples, differs from Discourse's source. */
const KNOWN_DIFFERENCES = [
  // Parameters that it lacks, or puts in the body of a GET.
  /^GET \/categories\.json query (include_topics|page):/,
  /^GET \/latest\.json query (category|no_subcategories|solved|page):/,
  /^GET \/t\/\S+ query (include_raw|post_ids\[\]):/,
  /^GET \/t\/\{id\}\/posts\.json body :/,
  /^GET \/topics\/private-messages\S+ query page:/,
  /^GET \/directory_items\.json query name:/,
  /^GET \/discourse-post-event\/events\.json query include_expired:/,
  /^PUT \/u\/\S+ body (location|website|bio_raw):/,
  // Fields that are sent only when they apply.
  /^GET \/categories\.json reply \S+\.(topics|parent_category_id):/,
  / reply topic_list\.(more_topics_url|topics\.excerpt):/,
  /^GET \/search\.json reply topics:/,
  /^GET \/t\/\S+ reply (post_stream\.posts\.raw|last_read_post_number|details\.allowed_users):/,
  /^GET \/u\/\S+ reply user\.(email|location|bio_raw|profile_hidden):/,
  /^POST \/posts\.json reply (action|success):/,
  // The solved plugin's fields.
  /[ .](has_|topic_)?accepted_answer:/,
  // Fields that were null in all of its examples, or in none.
  /[ .](reply_to_post_number|more_full_page_results): must be string,null$/,
  /[ .]name: must be string$/,
  /^GET \/t\/\{id\}\.json reply category_id: must be integer$/,
];

/** What is wrong with the exchanges that `spec` describes, as `ROUTE part field: fault`. */
function faultsIn(exchanges: Exchange[], spec: Spec, adjust: (parts: Parts) => Parts) {
  const options = { strict: false, allErrors: true, validateFormats: false };
  const [exact, fromText] = [new Ajv(options), new Ajv({ ...options, coerceTypes: 'array' })];
  const faults = new Set<string>();
  for (const route of new Set(exchanges.map((exchange) => exchange.route))) {
    const parts = spec.partsOf(route);
    const made = exchanges.filter((exchange) => exchange.route === route);
    const values = {
      query: made.map(({ query }) => Object.fromEntries(query)),
      body: made.map(({ body }) => body),
      reply: made.filter(({ status }) => status === 200).map(({ reply }) => reply),
    };
    for (const [part, schema] of Object.entries(parts ? adjust(parts) : {})) {
      const validate = (part === 'query' ? fromText : exact).compile({ items: schema ?? {} });
      validate(values[part as keyof Parts]);
      for (const { instancePath, params, message } of validate.errors ?? []) {
        const keys = [...instancePath.split('/'), params.additionalProperty];
        const field = keys.filter((key) => key && !/^\d+$/.test(key)).join('.');
        faults.add(`${route} ${part} ${field}: ${message}`);
      }
    }
  }
  return [...faults].sort();
}

/** Refuses fields that `schema` does not name. */
function closed(schema: Schema | undefined, keepRequired = true): Schema | undefined {
  if (!schema) return undefined;
  const fields = Object.entries(schema.properties ?? {});
  return {
    ...schema,
    ...(!keepRequired && { required: [] }),
    ...(schema.items && { items: closed(schema.items, keepRequired) }),
    ...(schema.properties && {
      properties: Object.fromEntries(
        fields.map(([name, field]) => [name, closed(field, keepRequired) as Schema]),
      ),
      additionalProperties: false,
    }),
  };
}

/** Declares the tests that hold requests and replies to both OpenAPI files. */
export function describeExchanges(exchanges: () => Exchange[]) {
  describe("against the adapter's OpenAPI file", () => {
    test('all requests and replies are as described', () => {
      const spec = Spec.own();
      const answered = exchanges().filter(({ status }) => status === 200);
      expect(answered).not.toEqual([]);
      expect(spec.routes).toEqual(expect.arrayContaining(answered.map(({ route }) => route)));
      const faults = faultsIn(exchanges(), spec, ({ query, body, reply }) => ({
        query: closed(query),
        body: closed(body),
        reply,
      }));
      expect(faults).toEqual([]);
    });
  });

  describeWith(reference, "against Discourse's OpenAPI file", () => {
    test('all requests and replies are as described, or as the source has them', () => {
      // Many fields that a reply "requires" are sent to staff alone.
      const faults = faultsIn(exchanges(), Spec.published(), ({ query, body, reply }) => ({
        query: closed(query),
        body: closed(body),
        reply: closed(reply, false),
      }));
      const isKnown = (fault: string) => KNOWN_DIFFERENCES.some((known) => known.test(fault));
      expect(faults.filter((fault) => !isKnown(fault))).toEqual([]);
    });
  });
}
