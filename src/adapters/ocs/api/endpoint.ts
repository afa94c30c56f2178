import type { Codec } from '../../../core/envelope/record';
import type { Upload } from '../../../core/files';
import type { Created, Page } from '../../../core/services/common';
import { cutFromNumbered, spanOf, type Wanted } from '../../shared/paging';
import type { Reply } from './reply';
import type { ApiRequest, Parameters } from './request';
import type { Sender } from './transport';

/** Past this the KDE Store gives pages of 10. */
export const LARGEST_PAGE = 100;

/** The shapes of call that OCS has. Each throws where the server's status is not success. */
export class Endpoint {
  constructor(readonly send: (request: ApiRequest, sender: Sender) => Promise<Reply>) {}

  get(path: string, sender: Sender, parameters?: Parameters): Promise<Reply> {
    return this.send({ method: 'GET', path, parameters }, sender);
  }

  /** A part of a list, put together from several of the server's pages where it must be. */
  page<Item>(
    codec: Codec<Item>,
    wanted: Wanted,
    path: string,
    sender: Sender,
    parameters?: Parameters,
  ): Promise<Page<Item>> {
    const { offset, count } = spanOf(wanted);
    const size = count <= LARGEST_PAGE && offset % count === 0 ? count : LARGEST_PAGE;
    const load = async (page: number): Promise<Page<Item>> => {
      const reply = await this.get(path, sender, { ...parameters, page, pagesize: size });
      return { items: reply.all(codec), total: reply.total };
    };
    return cutFromNumbered({ size, load }, wanted);
  }

  async create(path: string, sender: Sender, parameters: Parameters): Promise<Created> {
    const reply = await this.send({ method: 'POST', path, parameters }, sender);
    const notice = /^(ok)?$/i.test(reply.message) ? undefined : reply.message;
    return { id: reply.field('id'), notice };
  }

  async change(path: string, sender: Sender, parameters?: Parameters): Promise<void> {
    await this.send({ method: 'POST', path, parameters }, sender);
  }

  async upload(path: string, sender: Sender, upload: Upload): Promise<void> {
    await this.send({ method: 'POST', path, upload }, sender);
  }
}
