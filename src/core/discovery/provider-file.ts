import { type Fields, list } from '../envelope/value';
import { namedXml, XML_DECLARATION } from '../envelope/xml';
import { OPERATIONS } from '../operations/table';
import { type Provider, serves } from '../provider';

/** KNewStuff files installed add-ons under this, so it must not depend on the providers' order. */
export function locationOf(provider: Provider, gatewayUrl: string): string {
  return `${gatewayUrl}/${provider.id}/ocs/v1/`;
}

/** The OCS 1.6 modules of which the provider serves at least one operation. */
export function modulesOf(provider: Provider): string[] {
  const served = OPERATIONS.filter(
    (operation) => operation.spec === '1.6' && serves(provider, operation),
  );
  return [...new Set(served.flatMap((entry) => ('service' in entry ? [entry.service] : [])))];
}

export function listedOf(providers: readonly Provider[]): Provider[] {
  return providers.filter((provider) => provider.listed && modulesOf(provider).length > 0);
}

export function writeProviderFile(providers: readonly Provider[], gatewayUrl: string): string {
  const entries = providers.map((provider) => entryFor(provider, gatewayUrl));
  const xml = XML_DECLARATION + namedXml('providers', list('provider', entries));
  // Attica reads this file as Latin-1, whatever it declares.
  return xml.replace(/[^\n -~]/gu, (character) => `&#${character.codePointAt(0) ?? 0xfffd};`);
}

function entryFor(provider: Provider, gatewayUrl: string): Fields {
  const services = modulesOf(provider).map((name): [string, Fields] => [
    name === 'comments' ? 'comment' : name,
    { '@ocsversion': '1.6' },
  ]);
  return {
    id: provider.id,
    location: locationOf(provider, gatewayUrl),
    name: provider.name,
    icon: provider.icon,
    termsofuse: provider.termsOfUse,
    register: provider.register,
    services: Object.fromEntries(services),
  };
}
