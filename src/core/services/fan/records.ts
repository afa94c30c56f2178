import * as kind from '../../envelope/kinds';
import { record } from '../../envelope/record';
import type { Fan } from './port';

export const fanRecord = record<Fan>({
  fields: { personId: ['personid', kind.text], since: ['timestamp', kind.instant] },
  defaults: { personId: '' },
});
