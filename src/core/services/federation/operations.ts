import { z } from 'zod';
import type { Fields } from '../../envelope/value';
import { type Operation, operation, PHP_SURFACES } from '../../operations/operation';
import { id, line, noInput, optional } from '../../operations/parameters';
import { shareChanges } from '../sharing/operations';
import type { ReceivedShare } from './port';

const RECEIVED = 'apps/files_sharing/api/v1/remote_shares';

const betweenServers = {
  spec: '2.0',
  access: 'open',
  failures: { invalid: 400, 'unsupported.federation': { code: 503, http: 503 } },
  invalidates: shareChanges,
} as const;

const byRecipient = {
  spec: 'extension',
  surfaces: PHP_SURFACES,
  access: 'user',
  failures: { notFound: 404 },
} as const;

const offer = z.object({
  shareWith: id,
  token: id,
  name: line.min(1),
  remoteId: id,
  owner: id,
  remote: id,
  ownerFederatedId: optional(line),
  sharedBy: optional(line),
  sharedByFederatedId: optional(line),
});

// 2.0 wants success whatever the token, and so also without one.
const notice = z
  .object({ remoteId: id, token: line.default('') })
  .transform(({ remoteId, token }) => ({ id: remoteId, token }));

const byId = z.object({ id });

function receivedFields({ extra, ...share }: ReceivedShare): Fields {
  return { ...share, ...extra };
}

export const federationOperations: Operation[] = [
  operation('federation', 'offer', {
    ...betweenServers,
    route: 'POST cloud/shares',
    summary: 'Offer a share from another server',
    input: offer,
  }),

  operation('federation', 'accept', {
    ...betweenServers,
    route: 'POST cloud/shares/:remoteId/accept',
    summary: 'Report that an offer was accepted',
    input: notice,
  }),

  operation('federation', 'decline', {
    ...betweenServers,
    route: 'POST cloud/shares/:remoteId/decline',
    summary: 'Report that an offer was declined',
    input: notice,
  }),

  operation('federation', 'unshare', {
    ...betweenServers,
    route: 'POST cloud/shares/:remoteId/unshare',
    summary: 'Report that the owner ended a share',
    input: notice,
  }),

  operation('federation', 'listOffers', {
    ...byRecipient,
    route: `GET ${RECEIVED}/pending`,
    summary: 'List offers from other servers',
    input: noInput,
    present: (offers) => ({ data: offers.map(receivedFields) }),
  }),

  operation('federation', 'acceptOffer', {
    ...byRecipient,
    route: `POST ${RECEIVED}/pending/:id`,
    summary: 'Accept an offer from another server',
    input: byId,
    invalidates: shareChanges,
  }),

  operation('federation', 'declineOffer', {
    ...byRecipient,
    route: `DELETE ${RECEIVED}/pending/:id`,
    summary: 'Decline an offer from another server',
    input: byId,
    invalidates: shareChanges,
  }),

  operation('federation', 'listReceived', {
    ...byRecipient,
    route: `GET ${RECEIVED}`,
    summary: 'List accepted shares from other servers',
    input: noInput,
    present: (shares) => ({ data: shares.map(receivedFields) }),
  }),

  operation('federation', 'getReceived', {
    ...byRecipient,
    route: `GET ${RECEIVED}/:id`,
    summary: 'Get a share from another server',
    input: byId,
    present: (share) => ({ data: receivedFields(share) }),
  }),

  operation('federation', 'removeReceived', {
    ...byRecipient,
    route: `DELETE ${RECEIVED}/:id`,
    summary: 'Leave a share from another server',
    input: byId,
    invalidates: shareChanges,
  }),
];
