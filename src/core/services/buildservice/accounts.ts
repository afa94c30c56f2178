import { z } from 'zod';
import { type Fields, list } from '../../envelope/value';
import { type Operation, operation } from '../../operations/operation';
import { id, line, noInput, oneOf, optional, text } from '../../operations/parameters';
import type { RemoteAccount } from './port';

// An empty password counts as none: clients send back the account that they were given.
const accountFields = { data: text.optional(), login: line.optional(), password: optional(line) };

const byAccount = z.object({ id });

function presentAccount(account: RemoteAccount): Fields {
  return {
    id: account.id,
    type: account.kind === 'service' ? 1 : 2,
    typeid: account.serviceId,
    data: account.data,
    login: account.login,
    password: '',
  };
}

export const accountOperations: Operation[] = [
  operation('buildservice', 'listAccounts', {
    route: 'GET buildservice/remoteaccounts/list',
    summary: "List the caller's accounts with build services and publishers",
    spec: '1.6',
    access: 'user',
    input: noInput,
    present: (accounts) => ({
      data: { remoteaccountslist: list('remoteaccount', accounts.map(presentAccount)) },
    }),
  }),

  operation('buildservice', 'addAccount', {
    route: 'POST buildservice/remoteaccounts/add',
    summary: 'Add an account with a build service or a publisher',
    spec: '1.6',
    access: 'user',
    input: z
      .object({ type: oneOf('1', '2'), typeid: id, ...accountFields })
      .transform(({ type, typeid, ...fields }) => ({
        ...fields,
        kind: type === '1' ? ('service' as const) : ('publisher' as const),
        serviceId: typeid,
      })),
    failures: { notFound: 101, 'invalid.type': 101, 'invalid.typeid': 102 },
    present: (account) => ({ data: { remoteaccountid: account.id } }),
  }),

  operation('buildservice', 'editAccount', {
    route: 'POST buildservice/remoteaccounts/edit/:id',
    summary: 'Change a remote account',
    spec: '1.6',
    access: 'user',
    input: byAccount.extend(accountFields),
    failures: { notFound: 101 },
    present: (_nothing, _view, account) => ({ data: { remoteaccountid: account.id } }),
  }),

  operation('buildservice', 'getAccount', {
    route: 'GET buildservice/remoteaccounts/get/:id',
    summary: 'Get a remote account, without its password',
    spec: '1.6',
    access: 'user',
    input: byAccount,
    failures: { notFound: 101 },
    present: (account) => ({ data: { remoteaccount: presentAccount(account) } }),
  }),

  operation('buildservice', 'removeAccount', {
    route: 'POST buildservice/remoteaccounts/remove/:id',
    summary: 'Remove a remote account',
    spec: '1.6',
    access: 'user',
    input: byAccount,
    failures: { notFound: 101 },
  }),
];
