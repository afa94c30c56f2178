import { OcsError } from '../../core/errors';
import type {
  BuildService,
  PublisherField,
  SavedField,
} from '../../core/services/buildservice/port';
import type { Db } from '../../storage';
import type { Instance } from './instance';
import { findProject, noSuchProject } from './projects';
import { contentFields } from './publishers';

export const MAX_FIELDS = 100;

/** It is part of a key, and PostgreSQL limits the length of those. */
const MAX_NAME_LENGTH = 256;

export function fieldMethods(instance: Instance): Pick<BuildService, 'saveFields' | 'getFields'> {
  const { storage } = instance;
  return {
    async saveFields({ id, fields }, caller) {
      const project = await findProject(instance, caller.user, id);
      if (fields.length > MAX_FIELDS) throw tooManyFields();
      const asked = await contentFields(instance, caller);
      for (const field of fields) checkField(field, asked);

      await storage.transaction(async (trx) => {
        await trx
          .selectFrom('build_projects')
          .select('id')
          .where('id', '=', project.id)
          .executeTakeFirstOrThrow(noSuchProject);
        for (const field of fields) {
          await trx
            .insertInto('build_fields')
            .values({ project_id: project.id, ...field })
            .onConflict((conflict) =>
              conflict.columns(['project_id', 'name', 'type']).doUpdateSet({ data: field.data }),
            )
            .execute();
        }
        if ((await savedFields(trx, project.id)).length > MAX_FIELDS) throw tooManyFields();
      });
    },

    getFields: async ({ id }, { user }) =>
      savedFields(storage.db, (await findProject(instance, user, id)).id),
  };
}

export function savedFields(db: Db, projectId: number): Promise<SavedField[]> {
  return db
    .selectFrom('build_fields')
    .select(['name', 'type', 'data'])
    .where('project_id', '=', projectId)
    .orderBy('name')
    .orderBy('type')
    .execute();
}

/** A field that no publisher asks for is kept as it is, as the spec ties fields to no publisher. */
function checkField({ name, type, data }: SavedField, asked: PublisherField[]): void {
  if (name.length > MAX_NAME_LENGTH) {
    throw incorrect(`A field's name must be at most ${MAX_NAME_LENGTH} characters long.`);
  }
  const rule = asked.find((field) => field.name === name && field.type === type);
  if (!rule) return;

  if (rule.required && data === '') {
    throw new OcsError('missing', `The field "${name}" needs data.`, { subject: 'fields' });
  }
  if (rule.maxBytes > 0 && Buffer.byteLength(data) > rule.maxBytes) {
    throw incorrect(`The field "${name}" takes at most ${rule.maxBytes} bytes.`);
  }
  if (type === 'item' && !rule.options.includes(data)) {
    throw incorrect(`The field "${name}" must be one of: ${rule.options.join(', ')}.`);
  }
}

function tooManyFields(): OcsError {
  return incorrect(`A project can have ${MAX_FIELDS} fields.`);
}

function incorrect(message: string): OcsError {
  return new OcsError('invalid', message, { subject: 'fields' });
}
