import * as kind from '../../envelope/kinds';
import { record } from '../../envelope/record';
import type { Attribute } from '../person/port';

export const privateAttributeRecord = record<Attribute>({
  fields: {
    app: ['app', kind.text],
    key: ['key', kind.text],
    value: ['value', kind.text],
    changed: ['lastmodified', kind.instant, 'timestamp'],
  },
  defaults: { app: '', key: '', value: '' },
  ignored: ['privatedata'],
});
