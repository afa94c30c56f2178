import type { PersonService } from '../../core/services/person/port';
import { splitName } from '../shared/names';
import type { Site } from './api/site';

export function personService(site: Site): Pick<PersonService, 'self'> {
  return {
    async self(_input, caller) {
      const account = await site.as(caller);
      const profile = await account.call('login', { getpickws: 1, getpickwurls: 1 });
      return {
        id: account.name,
        ...splitName(profile.fullname),
        avatar: profile.defaultpicurl || undefined,
        profilePage: site.profilePage(account.name),
      };
    },
  };
}
