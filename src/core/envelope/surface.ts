/** The three families of addresses: `/v1/` or `/ocs/v1/`, `/ocs/v1.php/` and `/ocs/v2.php/`. */
export type Surface = 'v1' | 'v1.php' | 'v2.php';

export type Format = 'xml' | 'json';

/** How a reply is to be written. */
export interface Dialect {
  surface: Surface;
  format: Format;
  /** The client was written for ownCloud or Nextcloud, which differ from 2.0 in a few places. */
  vendorForm: boolean;
}
