import type { Secrets } from '../../../core/secrets';

const MAX_KEY_LENGTH = 1900;

/** What the key in a gateway link stands for. */
export type Ticket =
  // Holds no address and opens nothing that a listing does not, so it needs no signature.
  | { kind: 'file'; itemId: string; fingerprint: string }
  | { kind: 'picture'; url: string }
  // The backend's link for one caller, as to a file that they bought.
  | { kind: 'personal'; url: string; md5?: string };

/** Writes and reads keys. Clients hold on to links, so the form of a key must not change. */
export class Tickets {
  private readonly purpose: string;

  constructor(
    private readonly secrets: Secrets,
    backendUrl: string,
  ) {
    this.purpose = `link of ${backendUrl}`;
  }

  /** Gives `undefined` where the key would be too long for a link. */
  write(ticket: Ticket): string | undefined {
    const key = this.partsOf(ticket).join('.');
    return key.length <= MAX_KEY_LENGTH ? key : undefined;
  }

  read(key: string): Ticket | undefined {
    const [letter, first = '', second = ''] = key.split('.');
    const text = Buffer.from(first, 'base64url').toString();
    if (letter === 'f') {
      const ticket = { kind: 'file', itemId: text, fingerprint: second } as const;
      // Another spelling of the same key would be fetched and kept again.
      return /^\.*$/.test(text) || this.write(ticket) !== key ? undefined : ticket;
    }
    if (letter === 'p') {
      const isOurs = this.secrets.verify(this.purpose, text, second);
      return isOurs ? { kind: 'picture', url: text } : undefined;
    }
    const sealed = letter === 's' ? this.secrets.unseal(this.purpose, first) : undefined;
    return sealed === undefined ? undefined : (JSON.parse(sealed) as Ticket);
  }

  private partsOf(ticket: Ticket): string[] {
    const encode = (text: string): string => Buffer.from(text).toString('base64url');
    switch (ticket.kind) {
      case 'file':
        return ['f', encode(ticket.itemId), ticket.fingerprint];
      case 'picture':
        return ['p', encode(ticket.url), this.secrets.sign(this.purpose, ticket.url)];
      case 'personal':
        return ['s', this.secrets.seal(this.purpose, JSON.stringify(ticket))];
    }
  }
}
