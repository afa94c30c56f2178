import type { Finding } from '../../core/backend';
import { isFailure, messageOf } from '../../core/errors';
import type { BackendHttp, BackendReply } from '../shared/http';
import { foreignFailure, readReply, sortOf } from './api/reply';
import type { OcsServer } from './api/server';
import { redirectOf } from './links/link-client';

const ADVICE =
  "Set url to the provider's location in its providers.xml, such as https://api.kde-look.org/ocs/v1/.";

/** Asks for `config`, which every OCS server has, and says what came back. */
export async function diagnose(
  url: string,
  http: BackendHttp,
  server: OcsServer,
): Promise<Finding[]> {
  const config = new URL('config', url);
  const raw = await http.call({ url: config }, (reply) => reply);
  const findings: Finding[] = [];

  const next = redirectOf(raw, config);
  if (next && next.origin !== config.origin) {
    findings.push({
      level: 'warning',
      message: `${url} redirects to ${next.origin}, to which logins and writes are not sent.`,
      advice: 'Set url to the new address.',
    });
  } else if (!next && !(await readReply(raw))) {
    return [notOcs(url, raw)];
  }
  return [...findings, await askConfig(url, server)];
}

function notOcs(url: string, raw: BackendReply): Finding {
  const failure = foreignFailure(raw);
  if (failure.kind !== 'unavailable') return { level: 'warning', message: failure.message };

  return {
    level: 'failure',
    message: `${url}config gives ${sortOf(raw)} (HTTP ${raw.status}) where an OCS API was expected.`,
    advice: ADVICE,
  };
}

async function askConfig(url: string, server: OcsServer): Promise<Finding> {
  try {
    const reply = await server.ask({ method: 'GET', path: 'config' });
    if (reply.code === 100) {
      return { level: 'ok', message: `${url} speaks OCS ${reply.field('version') ?? '1.x'}.` };
    }
    const message = `${url}config gives OCS status ${reply.code}.`;
    return { level: 'failure', message, advice: ADVICE };
  } catch (error) {
    const isPassing = isFailure(error, 'throttled', 'unauthenticated');
    const message = messageOf(error);
    return isPassing
      ? { level: 'warning', message }
      : { level: 'failure', message, advice: ADVICE };
  }
}
