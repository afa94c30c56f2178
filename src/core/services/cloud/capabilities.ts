import { type Fields, isArray, NamedList, type Payload, type Value } from '../../envelope/value';
import type { View } from '../../operations/operation';
import { offers, type Provider } from '../../provider';
import { relayRouteOf } from '../../relay';
import type { ServiceName } from '../ports';
import type { Capabilities } from './port';

type Condition = (provider: Provider) => boolean;

const always: Condition = () => true;
const never: Condition = () => false;

function relayed(path: string): Condition {
  return (provider) => relayRouteOf(provider, path) !== undefined;
}

function relayedApp(app: string): Condition {
  return relayed(`/ocs/v2.php/apps/${app}`);
}

function served(service: ServiceName, method: string): Condition {
  return (provider) => offers(provider.services[service], { service, method });
}

const webDav = relayed('/remote.php/dav');

/** A section that is not named here is kept only where the API of its app is relayed. */
const SECTIONS = new Map<string, Condition>([
  ['core', always],
  ['theming', always],
  ['password_policy', always],
  ['files', webDav],
  ['dav', webDav],
  ['checksums', webDav],
  ['systemtags', webDav],
  ['files_sharing', served('sharing', 'create')],
  ['provisioning_api', served('provisioning', 'editUser')],
  ['ocm', relayed('/index.php/ocm')],
]);

/** The entries that need more than their section does. */
const ENTRIES = new Map<string, Condition>([
  ['core.webdav-root', webDav],
  ['core.reference-api', relayed('/ocs/v2.php/references')],
  ['core.reference-regex', relayed('/ocs/v2.php/references')],
  ['core.can-create-app-token', relayed('/ocs/v2.php/core/getapppassword')],
  ['password_policy.api', relayedApp('password_policy')],
  ['files.$comment', never],
  ['files.directEditing', relayedApp('files')],
  ['files.file_conversions', relayedApp('files')],
  ['dav.public_shares_chunking', never],
  ['dav.absence-supported', relayedApp('dav')],
  ['dav.absence-replacement', relayedApp('dav')],
  ['files_sharing.federation', served('federation', 'offer')],
  ['files_sharing.sharee', relayed('/ocs/v2.php/apps/files_sharing/api/v1/sharees')],
]);

export function presentCapabilities(
  { version, edition, sections }: Capabilities,
  { provider }: View,
): Payload {
  const [major, minor, micro] = version.split('.').map((part) => parseInt(part, 10) || 0);
  return {
    data: {
      version: { major, minor, micro, string: version, edition },
      capabilities: servable({ core: { pollinterval: 60 }, ...sections }, provider),
    },
  };
}

function servable(sections: Fields, provider: Provider): Fields {
  const kept = Object.entries(sections)
    .filter(([name]) => (SECTIONS.get(name) ?? relayedApp(name))(provider))
    .map(([name, section]) => [name, servableEntries(name, section, provider)] as const);
  return Object.fromEntries(kept);
}

function servableEntries(name: string, section: Value, provider: Provider): Value {
  const hasEntries = typeof section === 'object' && section !== null;
  if (!hasEntries || isArray(section) || section instanceof NamedList) return section;

  const isServable = (key: string): boolean => (ENTRIES.get(`${name}.${key}`) ?? always)(provider);
  return Object.fromEntries(Object.entries(section).filter(([key]) => isServable(key)));
}
