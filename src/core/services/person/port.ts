import type { Link } from '../../files';
import type { ById, Call, NoInput, OpenRecord, Page, Paging, Timestamp, UserCall } from '../common';

export interface PersonService {
  /** Fails with `invalid` or `conflict`, whose subject is `login`, `password` or `email`. */
  register: Call<Registration, { notice?: string }>;
  /** Follows the link in a confirmation mail. */
  confirm: Call<{ token: string }, { notice?: string }>;
  /** Fails with `tooLarge` where more than 1,000 people match. */
  search: Call<PersonQuery, Page<Person>>;
  /** Fails with `notFound`, or with `forbidden` for a private profile. */
  get: Call<ById, Person>;
  self: UserCall<NoInput, Person>;
  /** At least one field is set. A backend refuses those that it cannot keep. */
  edit: UserCall<ProfileChange>;
  balance: UserCall<NoInput, Balance>;
  attributes: Call<ById & AttributeFilter, Attribute[]>;
  setAttribute: UserCall<AttributeKey & { value: string }>;
  removeAttribute: UserCall<AttributeKey>;
}

/** 0 public, 1 registered users, 2 friends, 3 nobody else. */
export type Privacy = 0 | 1 | 2 | 3;

export interface Person extends OpenRecord {
  id: string;
  privacy?: Privacy;
  firstName?: string;
  lastName?: string;
  company?: string;
  homepage?: string;
  avatar?: Link;
  /** `YYYY-MM-DD`. */
  birthday?: string;
  city?: string;
  country?: string;
  latitude?: number;
  longitude?: number;
  description?: string;
  profilePage?: string;
}

export interface Registration {
  login: string;
  password: string;
  firstName: string;
  lastName: string;
  email: string;
}

export interface PersonQuery extends Paging {
  name?: string;
  country?: string;
  city?: string;
  description?: string;
  hardware?: string;
  software?: string;
  /** In degrees. Without `distance`, everyone with a position is listed, nearest first. */
  near?: { latitude: number; longitude: number; distance?: number };
  attributeApp?: string;
  attributeKey?: string;
  attributeValue?: string;
}

export interface ProfileChange {
  latitude?: number;
  longitude?: number;
  city?: string;
  country?: string;
  // The rest extends 1.6, which can search by these but has no way to set them.
  privacy?: Privacy;
  firstName?: string;
  lastName?: string;
  company?: string;
  homepage?: string;
  description?: string;
  hardware?: string;
  software?: string;
}

export interface Balance {
  currency: string;
  /** A decimal number, such as `1.49`. */
  amount: string;
}

export interface AttributeKey {
  app: string;
  key: string;
}

export type AttributeFilter = Partial<AttributeKey>;

export interface Attribute extends AttributeKey {
  value: string;
  changed?: Timestamp;
}
