import type { Fields } from '../../envelope/value';
import type { Call, NoInput, OpenRecord, UserCall } from '../common';

/** What clients of ownCloud and Nextcloud ask first. `defaults.ts` fills in what a backend lacks. */
export interface CloudService {
  /** The caller's own account. */
  user: UserCall<NoInput, Account>;
  capabilities: Call<NoInput, Capabilities>;
  status: Call<NoInput, ServerStatus>;
}

export interface Account extends OpenRecord {
  id: string;
  displayName: string;
  email?: string;
  enabled: boolean;
  /** Unset where the backend stores no files for its users. */
  quota?: Quota;
  groups?: string[];
  /** The groups that the user is a subadmin of. */
  subadminOf?: string[];
}

/** In bytes. */
export interface Quota {
  used: number;
  /** Unset where there is no limit. */
  limit?: number;
  /** What may still be stored, where that is not the rest of `limit`, as on a disk nearly full. */
  free?: number;
}

export interface Capabilities {
  /** Such as `33.0.2`. */
  version: string;
  edition: string;
  /** As Nextcloud names them. The gateway removes what the provider cannot serve. */
  sections: Fields;
}

export interface ServerStatus {
  productName: string;
  /** Such as `33.0.2`. */
  version: string;
  /** The version with its build number, where there is one. */
  build?: string;
  edition: string;
  maintenance: boolean;
  needsUpgrade: boolean;
}
