import type { Call } from '../../core/services/common';
import type {
  FederationService,
  ReceivedShare,
  ShareNotice,
  ShareOffer,
} from '../../core/services/federation/port';
import { asExtra, asOneSegment, dataOf, type NextcloudApi, type Schemas } from './api';
import { FEDERATION_IS_OFF, refusal, type Refusals } from './replies';

const RECEIVED = '/ocs/v2.php/apps/files_sharing/api/v1/remote_shares';

const TURNED_OFF = refusal('unsupported', 'Federated sharing is turned off.', 'federation');
const REFUSED_OFFER = refusal('invalid', 'Nextcloud refused the offer.');

const PEER_REFUSALS: Refusals = {
  400: (message) => (FEDERATION_IS_OFF.test(message) ? TURNED_OFF : REFUSED_OFFER),
  503: TURNED_OFF,
  998: TURNED_OFF,
};

export function federationService(api: NextcloudApi): FederationService {
  function notice(verb: 'accept' | 'decline' | 'unshare'): Call<ShareNotice> {
    return async ({ id, token }, caller) => {
      await api
        .withoutLogin(caller, PEER_REFUSALS)
        .POST(`/ocs/v2.php/cloud/shares/{id}/${verb}`, { ...ofShare(id), body: { token } });
    };
  }

  return {
    async offer(offer, caller) {
      const body = { ...offer, ownerFederatedId: offer.ownerFederatedId ?? plainHttpOwner(offer) };
      await api.withoutLogin(caller, PEER_REFUSALS).POST('/ocs/v2.php/cloud/shares', { body });
    },

    accept: notice('accept'),
    decline: notice('decline'),
    unshare: notice('unshare'),

    async listOffers(_input, caller) {
      return (await dataOf(api.as(caller).GET(`${RECEIVED}/pending`))).map(toReceivedShare);
    },

    async acceptOffer({ id }, caller) {
      await api.as(caller).POST(`${RECEIVED}/pending/{id}`, ofShare(id));
    },

    async declineOffer({ id }, caller) {
      await api.as(caller).DELETE(`${RECEIVED}/pending/{id}`, ofShare(id));
    },

    async listReceived(_input, caller) {
      return (await dataOf(api.as(caller).GET(RECEIVED))).map(toReceivedShare);
    },

    async getReceived({ id }, caller) {
      return toReceivedShare(await dataOf(api.as(caller).GET(`${RECEIVED}/{id}`, ofShare(id))));
    },

    async removeReceived({ id }, caller) {
      await api.as(caller).DELETE(`${RECEIVED}/{id}`, ofShare(id));
    },
  };
}

/** Nextcloud stores `remote` as HTTPS, and keeps the scheme of the owner's id alone. */
function plainHttpOwner({ owner, remote }: ShareOffer): string | undefined {
  return remote.startsWith('http://') ? `${owner}@${remote}` : undefined;
}

function ofShare(id: string): { params: { path: { id: string } } } {
  return { params: { path: { id: asOneSegment(id) } } };
}

function toReceivedShare(share: Schemas['RemoteShare']): ReceivedShare {
  const { id, remote, name, owner, ...rest } = share;
  return { id, remote, name, owner, extra: asExtra(rest) };
}
