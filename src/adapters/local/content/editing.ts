import { OcsError } from '../../../core/errors';
import { ActivityType } from '../../../core/services/activity/port';
import { storageUse } from '../../../core/services/cloud/account';
import type { ContentDraft, ContentService } from '../../../core/services/content/port';
import { topic } from '../../../core/topics';
import type { Storage, Trx } from '../../../storage';
import { ensurePerson } from '../../../storage/people';
import type { AdapterContext } from '../../adapter';
import { recordActivity } from '../activity/record';
import { spendAllowance } from '../limits';
import { categoryExists } from './categories';
import { withDraft } from './drafts';
import { nextId } from './ids';
import { addItems, removeItem, replaceItem } from './items';
import { requireOwnItem } from './ownership';
import { dated, timestamp } from './release';

export function contentEditing(
  { transaction }: Storage,
  context: AdapterContext,
): Pick<ContentService, 'add' | 'edit' | 'remove'> {
  return {
    add: (draft, { user }) =>
      transaction(async (trx) => {
        const personId = await ensurePerson(trx, user);
        await admit(trx, personId, draft);

        const { name, categoryId } = draft;
        const now = timestamp(Date.now());
        const blank = { name, personId: user.id, created: now, changed: now };
        const details = withDraft({ ...blank, files: [], previews: [] }, draft);
        const id = await nextId(trx, 'content_items');
        await addItems(trx, [{ id, categoryId, ownerId: personId, downloads: 0, details }]);

        const type = ActivityType.newContent;
        await recordActivity(trx, { personId, type, about: name, contentId: id });
        return { id: String(id) };
      }),

    edit: ({ id, ...draft }, { user }) =>
      transaction(async (trx) => {
        const item = await requireOwnItem(trx, id, user);
        const personId = await ensurePerson(trx, user);
        await admit(trx, personId, draft);

        const details = dated(item, withDraft(item.details, draft));
        await replaceItem(trx, item, { ...item, categoryId: draft.categoryId, details });
        if (!draft.announce) return;

        const type = ActivityType.contentEdit;
        await recordActivity(trx, { personId, type, about: draft.name, contentId: item.id });
      }),

    async remove({ id }, { user }) {
      await transaction(async (trx) => removeItem(trx, await requireOwnItem(trx, id, user)));
      // Its questions went with it, and the comments on those.
      await context.changed([storageUse, topic('knowledgebase'), topic('comments')]);
    },
  };
}

async function admit(trx: Trx, personId: number, draft: ContentDraft): Promise<void> {
  if (!(await categoryExists(trx, draft.categoryId))) {
    const message = 'The parameter type must be one of the ids that content/categories lists.';
    throw new OcsError('invalid', message, { subject: 'type' });
  }
  await spendAllowance(trx, personId, JSON.stringify(draft));
}
