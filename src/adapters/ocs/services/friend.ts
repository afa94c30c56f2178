import type { Caller } from '../../../core/caller';
import type { Page, Paging } from '../../../core/services/common';
import type { FriendService } from '../../../core/services/friend/port';
import { friendRecord } from '../../../core/services/friend/records';
import type { Person } from '../../../core/services/person/port';
import { mapPage } from '../../shared/paging';
import { path } from '../api/request';
import type { OcsServer } from '../api/server';
import type { StableLinks } from '../files/stable-links';

export function friendService(server: OcsServer, links: StableLinks): FriendService {
  const api = server.endpoints('friend');
  const people = async (
    method: keyof FriendService,
    address: string,
    paging: Paging,
    caller: Caller,
  ): Promise<Page<Person>> =>
    mapPage(await api(method).page(friendRecord, paging, address, caller), links.forAvatar);

  return {
    list: ({ id, ...paging }, caller) => people('list', path`friend/data/${id}`, paging, caller),
    receivedInvitations: (paging, caller) =>
      people('receivedInvitations', 'friend/receivedinvitations', paging, caller),
    sentInvitations: (paging, caller) =>
      people('sentInvitations', 'friend/sentinvitations', paging, caller),
    invite: ({ id, message }, caller) =>
      api('invite').change(path`friend/invite/${id}`, caller, { message }),
    approve: ({ id }, caller) => api('approve').change(path`friend/approve/${id}`, caller),
    decline: ({ id }, caller) => api('decline').change(path`friend/decline/${id}`, caller),
    cancel: ({ id }, caller) => api('cancel').change(path`friend/cancel/${id}`, caller),
  };
}
