import type { ById, Call, NoInput, OpenRecord, UserCall } from '../common';

/**
 * Shares between servers. The first four are called by the other server, with a token and no login.
 * They fail with `unsupported` about `federation` where the backend has it turned off.
 */
export interface FederationService {
  /** Fails with `invalid`, as for an unknown recipient. */
  offer: Call<ShareOffer>;
  /** This and the next two succeed even with a wrong token, so that tokens cannot be tried out. */
  accept: Call<ShareNotice>;
  decline: Call<ShareNotice>;
  unshare: Call<ShareNotice>;

  // 2.0 leaves open how the recipient answers an offer. These are ownCloud's and Nextcloud's calls.
  listOffers: UserCall<NoInput, ReceivedShare[]>;
  listReceived: UserCall<NoInput, ReceivedShare[]>;
  /** This and the rest fail with `notFound`. */
  acceptOffer: UserCall<ById>;
  declineOffer: UserCall<ById>;
  getReceived: UserCall<ById, ReceivedShare>;
  removeReceived: UserCall<ById>;
}

export interface ShareOffer {
  shareWith: string;
  token: string;
  name: string;
  remoteId: string;
  owner: string;
  /** The address of the sending server. */
  remote: string;
  // ownCloud and Nextcloud add the rest.
  ownerFederatedId?: string;
  sharedBy?: string;
  sharedByFederatedId?: string;
}

export interface ShareNotice extends ById {
  token: string;
}

export interface ReceivedShare extends OpenRecord {
  id: string;
  remote: string;
  name: string;
  owner: string;
}
