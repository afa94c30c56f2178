import type { Account } from '../cloud/port';
import type { ById, OpenRecord, UserCall } from '../common';

/**
 * Users, groups and apps. The backend decides who may do what: any method can fail with
 * `forbidden`. `notFound` has the subject `user`, `group` or `app`.
 */
export interface ProvisioningService {
  /**
   * Fails with `conflict`; with `invalid` about `userid`, `password`, `email` or `quota`; with
   * `missing` about `password` or, for a subadmin, `groups`; and with `notFound` for a group.
   */
  createUser: UserCall<NewUser>;
  /** Ids, in an order that is the same for every range. */
  listUsers: UserCall<Listing, string[]>;
  /** Fails with `notFound`, or with `forbidden` about `user` for another's record. */
  getUser: UserCall<ById, Account>;
  /**
   * Fails as `getUser` does; with `invalid` about `key`, `value` or `password`; and with
   * `forbidden` about `key`.
   */
  editUser: UserCall<UserChange>;
  /** Fails with `notFound`. Disabling oneself is `invalid`. */
  setUserEnabled: UserCall<ById & { enabled: boolean }>;
  /** Fails with `notFound`, or with `invalid` for a user without an email address. */
  resendWelcome: UserCall<ById>;
  /** Fails with `notFound`. Deleting oneself is `invalid`. */
  deleteUser: UserCall<ById>;

  /** The groups of user `id`. Fails as `getUser` does. */
  groupsOfUser: UserCall<ById, string[]>;
  /** A repeat succeeds. Fails with `notFound`. */
  addToGroup: UserCall<Membership>;
  /** A repeat succeeds. Fails with `notFound`, or with `conflict` for leaving `admin`. */
  removeFromGroup: UserCall<Membership>;

  /** The groups that user `id` is a subadmin of. Fails with `notFound`. */
  subadminGroupsOfUser: UserCall<ById, string[]>;
  /** A repeat succeeds. Fails with `notFound`, or with `conflict` for the group `admin`. */
  promoteSubadmin: UserCall<Membership>;
  /** Fails with `notFound`, or with `conflict` where the user is no subadmin of the group. */
  demoteSubadmin: UserCall<Membership>;

  listGroups: UserCall<Listing, string[]>;
  /** Fails with `conflict` or `invalid`. */
  createGroup: UserCall<ById & { displayName?: string }>;
  /** Fails with `notFound`. */
  membersOfGroup: UserCall<ById, string[]>;
  /** Fails with `notFound`. */
  subadminsOfGroup: UserCall<ById, string[]>;
  /** Fails with `notFound`, or with `conflict` for a group that must stay. */
  deleteGroup: UserCall<ById>;

  /** Without a filter, all that are installed. */
  listApps: UserCall<{ filter?: 'enabled' | 'disabled' }, string[]>;
  /** Fails with `notFound`. */
  getApp: UserCall<ById, App>;
  /** Fails with `notFound`, or with `conflict` for an app that cannot run. */
  enableApp: UserCall<ById>;
  /** Fails with `conflict` for an app that must stay on. */
  disableApp: UserCall<ById>;
}

export interface Listing {
  /** Part of an id or a name, in any letter case. */
  search?: string;
  offset: number;
  /** Without one, all the rest. */
  limit?: number;
}

export type MembershipMethods = Pick<
  ProvisioningService,
  | 'groupsOfUser'
  | 'addToGroup'
  | 'removeFromGroup'
  | 'subadminGroupsOfUser'
  | 'promoteSubadmin'
  | 'demoteSubadmin'
>;

export interface NewUser {
  id: string;
  /** Without one, Nextcloud mails a link to `email`. */
  password?: string;
  // The rest extends 2.0, as clients of ownCloud and Nextcloud do.
  displayName?: string;
  email?: string;
  groups?: string[];
  /** The groups to be a subadmin of. */
  subadminOf?: string[];
  quota?: string;
  language?: string;
}

export interface UserChange extends ById {
  /** In 2.0 `email`, `quota`, `displayname` or `password`. A backend may know more. */
  key: string;
  value: string;
}

export interface Membership {
  userId: string;
  groupId: string;
}

export interface App extends OpenRecord {
  id: string;
  name: string;
  description: string;
}
