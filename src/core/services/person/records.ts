import * as kind from '../../envelope/kinds';
import { type Codec, record } from '../../envelope/record';
import { childOf } from '../../xml/read';
import type { Attribute, Balance, Person } from './port';

const PRIVACY_TEXTS = [
  'public',
  'visible only for registered users',
  'visible only for friends',
  'private',
] as const;

const profile = record<Person>({
  fields: {
    id: ['personid', kind.text],
    privacy: ['privacy', kind.oneOf(0, 1, 2, 3)],
    firstName: ['firstname', kind.text],
    lastName: ['lastname', kind.text],
    company: ['company', kind.text],
    homepage: ['homepage', kind.token],
    avatar: ['avatarpic', kind.link],
    birthday: ['birthday', kind.token],
    city: ['city', kind.text],
    country: ['country', kind.text],
    latitude: ['latitude', kind.decimal],
    longitude: ['longitude', kind.decimal],
    description: ['description', kind.text],
    profilePage: ['profilepage', kind.token],
  },
  defaults: { id: '' },
  derived: {
    privacytext: ({ privacy }) => (privacy === undefined ? undefined : PRIVACY_TEXTS[privacy]),
    avatarpicfound: ({ avatar }) => (avatar ? 1 : 0),
  },
});

export const personRecord: Codec<Person> = {
  write: profile.write,
  read(element) {
    const person = profile.read(element);
    // The picture is then the server's placeholder.
    if (childOf(element, 'avatarpicfound')?.text.trim() === '0') delete person.avatar;
    return person;
  },
};

export const balanceRecord = record<Balance>({
  fields: { currency: ['currency', kind.token], amount: ['balance', kind.token] },
  defaults: { currency: '', amount: '0' },
});

export const attributeRecord = record<Attribute>({
  fields: {
    app: ['app', kind.text],
    key: ['key', kind.text],
    value: ['value', kind.text],
    changed: ['lastmodified', kind.instant],
  },
  defaults: { app: '', key: '', value: '' },
});
