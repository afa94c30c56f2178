import type { Generated } from 'kysely';

export interface BaseTables {
  migrations: { name: string; release: string };
  store: { id: string };
  files: {
    /** SHA-256, in hexadecimal. */
    hash: string;
    size: number;
    md5: string;
    /** When a sweep first found that nothing refers to it. */
    unused_since: number | null;
  };
  /** Everyone who has data here, whichever backend checks their login. */
  people: {
    id: Generated<number>;
    realm: string;
    user_id: string;
    /** `user_id` in lower case. */
    user_key: string;
    /** In hundredths of the currency. */
    balance: Generated<number>;
  };
}
