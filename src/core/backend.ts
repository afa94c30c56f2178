import type { Caller, Credentials, User } from './caller';
import type { FileRef, FileSource } from './files';
import type { Relay } from './relay';
import type { Ports, ServiceName } from './services/ports';

/** What an adapter makes: the services, and the methods of each, that it can honestly serve. */
export interface Backend {
  services: { [Service in ServiceName]?: Partial<Ports[Service]> };
  auth?: Authenticator;
  /**
   * Services whose public reads give every caller the same result. Those are made anonymously and
   * cached for all. In any other service, a caller who is logged in has cache entries of their own.
   */
  sameForEveryone?: readonly ServiceName[];
  /** Opens a file that one of this backend's results named. No login comes with the request. */
  openFile?: (file: FileRef, download: DownloadRequest) => Promise<FileSource>;
  /** Gives a file for a preview's address elsewhere, as the pages load nothing from other sites. */
  pictureAt?: (url: string) => FileRef | undefined;
  /** Paths of the backend that clients may reach through the gateway unchanged. */
  relay?: Relay;
  /** Deletes what the gateway keeps for a user who was deleted from their `auth` backend. */
  forgetUser?: (user: User) => Promise<void>;
  /** Tries the backend for `ocs-gateway check`. An error that it throws is reported as a failure. */
  diagnose?: () => Promise<Finding[]>;
  close?: () => Promise<void>;
}

export interface DownloadRequest {
  caller: Caller;
  /** False for `HEAD`, for a conditional request and for a range that resumes a download. */
  isNewDownload: boolean;
}

export interface Authenticator {
  /** Other kinds of credentials never reach the backend. */
  accepts: readonly Credentials['kind'][];
  /** Gives `undefined` for a refused login. Any other trouble is thrown, never taken for one. */
  check: (credentials: Credentials, caller: Caller) => Promise<Omit<User, 'realm'> | undefined>;
  /** The failed logins that the gateway may cause, with room left below the backend's lock-out. */
  failureBudget?: FailureBudget;
}

export interface FailureBudget {
  failures: number;
  windowMs: number;
}

export interface Finding {
  level: 'ok' | 'warning' | 'failure';
  message: string;
  /** What the operator should change. */
  advice?: string;
}
