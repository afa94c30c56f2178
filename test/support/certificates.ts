import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchDir } from './scratch';

/** A self-signed certificate for loopback and `store.test`, as paths and in PEM. */
export function makeCertificate() {
  const folder = scratchDir();
  const paths = { cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
  execFileSync(
    'openssl',
    [
      ...['req', '-x509', '-nodes', '-days', '2', '-subj', '/CN=test'],
      ...['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1'],
      ...['-addext', 'subjectAltName=IP:127.0.0.1,DNS:store.test'],
      ...['-keyout', paths.key, '-out', paths.cert],
    ],
    { stdio: 'ignore' },
  );
  return { paths, cert: readFileSync(paths.cert, 'utf8') };
}
