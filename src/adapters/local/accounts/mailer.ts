import { createTransport } from 'nodemailer';
import { OcsError } from '../../../core/errors';

export interface MailSettings {
  url: string;
  from: string;
}

const TIMEOUT_MS = 8000;

/** Sends the operator's mails over SMTP, each on a connection of its own. */
export class Mailer {
  readonly #transport;

  constructor({ url, from }: MailSettings) {
    const { username, protocol } = new URL(url);
    this.#transport = createTransport(
      {
        url,
        // Whoever is in between could otherwise hide STARTTLS, and read the login.
        requireTLS: protocol === 'smtp:' && username !== '',
        dnsTimeout: TIMEOUT_MS,
        connectionTimeout: TIMEOUT_MS,
        greetingTimeout: TIMEOUT_MS,
        socketTimeout: TIMEOUT_MS,
      },
      { from },
    );
  }

  async send(address: string, subject: string, text: string): Promise<void> {
    try {
      await this.#transport.sendMail({ to: { name: '', address }, subject, text });
    } catch (cause) {
      const { command, responseCode = 0 } = cause as { command?: string; responseCode?: number };
      if (command === 'RCPT TO' && responseCode >= 500) {
        const message = 'The mail server does not accept that email address.';
        throw new OcsError('invalid', message, { subject: 'email', cause });
      }
      throw new OcsError('unavailable', 'The mail could not be sent. Try again later.', { cause });
    }
  }

  /** Connects and logs in, without sending anything. */
  async verify(): Promise<void> {
    await this.#transport.verify();
  }
}
