import { readdirSync, readFileSync } from 'node:fs';
import { referencePath } from '../../../support/requirements';

export interface RecordedReply {
  status: number;
  headers: Record<string, string | string[]>;
  body: string | null;
}

export interface Exchange {
  /** The name of its file, such as `03-users`. */
  chapter: string;
  name: string;
  login?: string;
  host?: string;
  request: { method: string; path: string; headers: Record<string, string>; body: string | null };
  response: RecordedReply;
}

let loaded: Exchange[] | undefined;

/** What was asked of the recorded Nextcloud, in the order sent. */
export function exchanges() {
  const folder = referencePath('backends/nextcloud/exchanges');
  loaded ??= readdirSync(folder)
    .filter((file) => file.endsWith('.jsonl'))
    .sort()
    .flatMap((file) =>
      readFileSync(`${folder}/${file}`, 'utf8')
        .trim()
        .split('\n')
        .map((line): Exchange => ({ ...JSON.parse(line), chapter: file.replace('.jsonl', '') })),
    )
    .filter(({ host }) => host === undefined);
  return loaded;
}

/** Names repeat between chapters, so `chapter` may give the start of one's name. */
export function recorded(name: string, chapter = '') {
  const exchange = exchanges().find((one) => one.name === name && one.chapter.startsWith(chapter));
  if (!exchange) throw new Error(`No recorded exchange is named "${name}".`);
  return exchange.response;
}

export function dataIn({ body }: RecordedReply) {
  return JSON.parse(String(body)).ocs.data;
}

/** The same reply about something else. */
export function withData(reply: RecordedReply, data: unknown): RecordedReply {
  const { ocs } = JSON.parse(String(reply.body));
  return { ...reply, body: JSON.stringify({ ocs: { ...ocs, data } }) };
}
