import { constants, generateKeyPairSync, privateDecrypt, randomUUID } from 'node:crypto';
import { z } from 'zod';
import { OperatorError } from '../../core/errors';

const KEY_BITS = 2048;

/** The length of the site's answer in Base64, without its line breaks. */
export const ANSWER_LENGTH = Math.ceil(KEY_BITS / 8 / 3) * 4;

const answerSchema = z.object({ key: z.string(), nonce: z.string() });

/** Asks a site for a user API key, which it shows to the user encrypted for this request alone. */
export class UserApiKeyRequest {
  readonly #keys = generateKeyPairSync('rsa', { modulusLength: KEY_BITS });
  readonly #nonce = randomUUID();
  // A second key for one client id would revoke the first.
  readonly #clientId = randomUUID();

  /** The page on which the user approves the request. `siteUrl` ends in a slash. */
  approvalPage(siteUrl: string): string {
    const query = new URLSearchParams({
      application_name: 'ocs-gateway',
      client_id: this.#clientId,
      scopes: 'read,write',
      nonce: this.#nonce,
      public_key: this.#keys.publicKey.export({ type: 'spki', format: 'pem' }).toString(),
    });
    return `${siteUrl}user-api-key/new?${query.toString()}`;
  }

  keyFrom(answer: string): string {
    const opened = this.open(answer);
    if (opened?.nonce === this.#nonce) return opened.key;
    throw new OperatorError(
      'That is not the whole text that Discourse showed for this link. Run the command again.',
    );
  }

  private open(answer: string): z.output<typeof answerSchema> | undefined {
    try {
      // Node.js refuses the PKCS #1 padding that Discourse uses, for fear of servers that decrypt
      // again and again. This decrypts once, so the padding is cut off here.
      const padded = privateDecrypt(
        { key: this.#keys.privateKey, padding: constants.RSA_NO_PADDING },
        Buffer.from(answer, 'base64'),
      );
      return answerSchema.parse(JSON.parse(padded.toString('utf8', padded.indexOf(0, 2) + 1)));
    } catch {
      return undefined;
    }
  }
}
