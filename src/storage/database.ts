import { Kysely } from 'kysely';
import { type Engine, TIMEOUT_MS } from './engines/engine';
import { databaseBusy } from './failures';
import type { Db, Tables, Trx } from './tables';

/** A database on either engine, with the transactions that `Storage` describes. */
export class Database {
  readonly db: Db;
  #lastInLine: Promise<unknown> = Promise.resolve();

  constructor(readonly engine: Engine) {
    this.db = new Kysely<Tables>({ dialect: engine.dialect });
  }

  /** The engine's lock orders processes. Within one, writers queue here and hold no connection. */
  readonly transaction = <T>(work: (trx: Trx) => Promise<T>): Promise<T> =>
    new Promise((resolve, reject) => {
      let gaveUp = false;
      const timer = setTimeout(() => {
        gaveUp = true;
        reject(databaseBusy());
      }, TIMEOUT_MS);
      this.#lastInLine = this.#lastInLine.then(async () => {
        clearTimeout(timer);
        if (!gaveUp) await this.db.transaction().execute(work).then(resolve, reject);
      });
    });

  readonly snapshot = <T>(work: (db: Db) => Promise<T>): Promise<T> =>
    this.db
      .transaction()
      .setAccessMode('read only')
      .execute(async (trx) => {
        await this.engine.allowLongWork(trx);
        return work(trx);
      });
}
