import { belongsTo, defaultsTo, keepsFile, type Migration, required } from './migration';

const INDEXED = [
  ['build_accounts', 'person_id'],
  ['build_projects', 'person_id'],
  ['build_projects', 'source_hash'],
  ['build_jobs', 'project_id'],
] as const;

export const buildservice: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('build_services')
    .addColumn('id', id)
    .addColumn('backend', text, required)
    .addColumn('url', text, required)
    .execute();

  await trx.schema
    .createTable('build_targets')
    .addColumn('id', id)
    .addColumn('service_id', integer, belongsTo('build_services.id'))
    .addColumn('name', text, required)
    .addUniqueConstraint('build_targets_by_name', ['service_id', 'name'])
    .execute();

  await trx.schema
    .createTable('build_accounts')
    .addColumn('id', id)
    .addColumn('service_id', integer, belongsTo('build_services.id'))
    .addColumn('person_id', integer, belongsTo('people.id'))
    .addColumn('publisher_id', text)
    .addColumn('data', text, required)
    .addColumn('login', text, required)
    .addColumn('sealed_password', text)
    .execute();

  await trx.schema
    .createTable('build_projects')
    .addColumn('id', id)
    .addColumn('service_id', integer, belongsTo('build_services.id'))
    .addColumn('person_id', integer, belongsTo('people.id'))
    .addColumn('name', text, required)
    .addColumn('version', text, required)
    .addColumn('license', text, required)
    .addColumn('url', text, required)
    .addColumn('developers', text, required)
    .addColumn('summary', text, required)
    .addColumn('description', text, required)
    .addColumn('requirements', text, required)
    .addColumn('spec_file', text, required)
    .addColumn('source_hash', text, keepsFile)
    .addColumn('source_name', text)
    .addColumn('source_package', text, required)
    .execute();

  await trx.schema
    .createTable('build_jobs')
    .addColumn('id', id)
    .addColumn('project_id', integer, belongsTo('build_projects.id'))
    .addColumn('target_id', integer, belongsTo('build_targets.id'))
    .addColumn('name', text, required)
    .addColumn('version', text, required)
    .addColumn('created', integer, required)
    .addColumn('status', text, required)
    .addColumn('message', text, required)
    .addColumn('published', integer, defaultsTo(0))
    .addColumn('obs_login', text, required)
    .addColumn('obs_project', text, required)
    .addColumn('obs_package', text, required)
    .addColumn('repository', text, required)
    .addColumn('arch', text, required)
    .execute();

  await trx.schema
    .createTable('build_fields')
    .addColumn('project_id', integer, belongsTo('build_projects.id'))
    .addColumn('name', text, required)
    .addColumn('type', text, required)
    .addColumn('data', text, required)
    .addPrimaryKeyConstraint('build_fields_key', ['project_id', 'name', 'type'])
    .execute();

  await trx.schema
    .createTable('build_items')
    .addColumn('project_id', integer, belongsTo('build_projects.id'))
    .addColumn('target_id', integer, belongsTo('build_targets.id'))
    .addColumn('content_id', text, required)
    .addPrimaryKeyConstraint('build_items_key', ['project_id', 'target_id'])
    .execute();

  for (const [table, column] of INDEXED) {
    await trx.schema.createIndex(`${table}_by_${column}`).on(table).column(column).execute();
  }
};
