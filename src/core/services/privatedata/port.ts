import type { UserCall } from '../common';
import type { Attribute, AttributeFilter, AttributeKey } from '../person/port';

export interface PrivateDataService {
  get: UserCall<AttributeFilter, Attribute[]>;
  set: UserCall<AttributeKey & { value: string }>;
  remove: UserCall<AttributeKey>;
}
