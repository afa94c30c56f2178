// OCS fields that Open-Xchange has no place for are kept at the end of the item's description,
// where people can read and edit them too. Users' data holds this format, so it must not change:
//
//   The description itself.
//
//   -- OCS --
//   city: Berlin
//   summary: A value of two lines goes on
//    after one space.

const MARK = '-- OCS --';
const MARK_LINE = /(?:^|\r?\n\r?\n)-- OCS --(?=\r?\n|$)/g;

export type Footer = Record<string, string | undefined>;

export interface Described {
  description?: string;
  footer: Footer;
}

export function splitFooter(whole = ''): Described {
  const mark = [...whole.matchAll(MARK_LINE)].at(-1);
  const footer = mark && readFields(whole.slice(mark.index + mark[0].length));
  if (!footer) return { description: whole || undefined, footer: {} };
  return { description: whole.slice(0, mark.index) || undefined, footer };
}

export function joinFooter({ description = '', footer }: Described): string {
  const lines = Object.entries(footer).flatMap(([name, value]) =>
    value ? [`${name}: ${value.replace(/\r?\n/g, '\n ')}`] : [],
  );
  // An empty footer keeps a description that holds the mark from being read as one.
  if (lines.length === 0 && !description.includes(MARK)) return description;
  return [description ? `${description}\n\n${MARK}` : MARK, ...lines].join('\n');
}

/** What is unset in `change` stays as it is. */
export function editFooter(whole: string | undefined, change: Described): string {
  const { description, footer } = splitFooter(whole);
  const given = Object.entries(change.footer).filter(([, value]) => value !== undefined);
  return joinFooter({
    description: change.description ?? description,
    footer: { ...footer, ...Object.fromEntries(given) },
  });
}

/** Gives nothing where somebody wrote on below the footer, so that their words are kept. */
function readFields(text: string): Footer | undefined {
  const entries = text.split(/\r?\n(?! )/).filter(Boolean);
  const fields = entries.flatMap((entry): [string, string][] => {
    const [, name, value = ''] = /^([a-z]+): (.*)$/s.exec(entry) ?? [];
    return name ? [[name, value.replace(/\r?\n /g, '\n')]] : [];
  });
  return fields.length === entries.length ? Object.fromEntries(fields) : undefined;
}
