import { Command } from 'commander';
import { createInterface } from 'node:readline';
import { ANSWER_LENGTH, UserApiKeyRequest } from '../adapters/discourse/user-api-key';
import { baseUrl } from '../config/values';
import { OperatorError } from '../core/errors';

export function discourseKeyCommand(): Command {
  return new Command('discourse-key')
    .description('get a user API key from a Discourse site, to use in place of a password')
    .argument('<url>', "the site's address")
    .action(async (url: string) => {
      const site = baseUrl.safeParse(url);
      if (!site.success) {
        throw new OperatorError(`The site's address ${site.error.issues[0]?.message ?? ''}.`);
      }
      const request = new UserApiKeyRequest();
      process.stderr.write(
        `Open this link, log in and choose Authorize:\n\n${request.approvalPage(site.data)}\n\n` +
          'Then paste the text that the site shows, and press Enter.\n',
      );
      process.stdout.write(`${request.keyFrom(await readAnswer())}\n`);
    });
}

/** The text has several lines, so it is read until it is whole or an empty line ends it. */
async function readAnswer(): Promise<string> {
  let answer = '';
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    const part = line.replace(/\s/g, '');
    answer += part;
    if (answer.length >= ANSWER_LENGTH || (answer && !part)) break;
  }
  process.stdin.destroy();
  return answer;
}
