import type { Backend } from '../../../core/backend';
import type { Storage } from '../../../storage';
import type { AdapterContext } from '../../adapter';
import { Downloads } from './downloads';
import { contentEditing } from './editing';
import { fanService } from './fans';
import { contentReading } from './reading';
import { contentUploads } from './uploads';
import { contentVotes } from './votes';

export function contentBackend(storage: Storage, context: AdapterContext): Backend {
  const { download, openFile } = new Downloads(storage, context);
  return {
    services: {
      content: {
        ...contentReading(storage.db),
        ...contentEditing(storage, context),
        ...contentUploads(storage, context),
        ...contentVotes(storage, context),
        download,
      },
      fan: fanService(storage),
    },
    sameForEveryone: ['content', 'fan'],
    openFile,
  };
}
