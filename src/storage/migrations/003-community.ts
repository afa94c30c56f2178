import type { ColumnDefinitionBuilder } from 'kysely';
import type { Trx } from '../tables';
import { belongsTo, defaultsTo, type Migration, required } from './migration';

export const community: Migration = async (trx, types) => {
  for (const part of [accounts, profiles, contacts, events, questions, forums, comments, feeds]) {
    await part(trx, types);
  }
};

const person = belongsTo('people.id');

function mayBelongTo(target: string) {
  return (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
    column.references(target).onDelete('cascade');
}

async function addIndexes(trx: Trx, table: string, ...indexes: string[][]): Promise<void> {
  for (const columns of indexes) {
    const name = `${table}_by_${columns.join('_')}`;
    await trx.schema.createIndex(name).on(table).columns(columns).execute();
  }
}

const accounts: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('accounts')
    .addColumn('person_id', integer, (column) => person(column).primaryKey())
    .addColumn('password_hash', text, required)
    .addColumn('status', text, required)
    .addColumn('email', text)
    .addColumn('email_key', text)
    .addColumn('display_name', text)
    .addColumn('quota', integer)
    .addColumn('confirmation_hash', text, (column) => column.unique())
    .addColumn('created', integer, required)
    .addColumn('search', text, required)
    .execute();
  await addIndexes(trx, 'accounts', ['email_key'], ['status', 'created']);

  await trx.schema
    .createTable('api_keys')
    .addColumn('id', id)
    .addColumn('person_id', integer, belongsTo('accounts.person_id'))
    .addColumn('hash', text, (column) => column.notNull().unique())
    .addColumn('label', text, required)
    .addColumn('created', integer, required)
    .execute();
  await addIndexes(trx, 'api_keys', ['person_id']);

  await trx.schema
    .createTable('user_groups')
    .addColumn('id', id)
    .addColumn('realm', text, required)
    .addColumn('name', text, required)
    .addColumn('name_key', text, required)
    .addUniqueConstraint('user_groups_by_name', ['realm', 'name_key'])
    .execute();

  for (const table of ['group_members', 'group_subadmins']) {
    await trx.schema
      .createTable(table)
      .addColumn('group_id', integer, belongsTo('user_groups.id'))
      .addColumn('person_id', integer, person)
      .addPrimaryKeyConstraint(`${table}_key`, ['group_id', 'person_id'])
      .execute();
    await addIndexes(trx, table, ['person_id']);
  }
};

const profiles: Migration = async (trx, { integer, real, text }) => {
  const empty = defaultsTo('');
  await trx.schema
    .createTable('profiles')
    .addColumn('person_id', integer, (column) => person(column).primaryKey())
    .addColumn('privacy', integer, defaultsTo(0))
    .addColumn('latitude', real)
    .addColumn('longitude', real)
    .addColumn('first_name', text, empty)
    .addColumn('last_name', text, empty)
    .addColumn('company', text, empty)
    .addColumn('homepage', text, empty)
    .addColumn('city', text, empty)
    .addColumn('country', text, empty)
    .addColumn('name_search', text, empty)
    .addColumn('city_search', text, empty)
    .addColumn('description', text, empty)
    .addColumn('hardware', text, empty)
    .addColumn('software', text, empty)
    .addColumn('description_search', text, empty)
    .addColumn('hardware_search', text, empty)
    .addColumn('software_search', text, empty)
    .execute();

  for (const table of ['person_attributes', 'private_data']) {
    await trx.schema
      .createTable(table)
      .addColumn('person_id', integer, person)
      .addColumn('app', text, required)
      .addColumn('key', text, required)
      .addColumn('size', integer, required)
      .addColumn('changed', integer, required)
      .addColumn('value', text, required)
      .addPrimaryKeyConstraint(`${table}_key`, ['person_id', 'app', 'key'])
      .execute();
  }
  await trx.schema.alterTable('person_attributes').addColumn('search', text, empty).execute();

  await trx.schema
    .createTable('allowances')
    .addColumn('person_id', integer, (column) => person(column).primaryKey())
    .addColumn('day', integer, required)
    .addColumn('posts', integer, required)
    .addColumn('characters', integer, required)
    .execute();
};

const contacts: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('friendships')
    .addColumn('person_id', integer, person)
    .addColumn('friend_id', integer, person)
    .addPrimaryKeyConstraint('friendships_key', ['person_id', 'friend_id'])
    .execute();
  await addIndexes(trx, 'friendships', ['friend_id']);

  await trx.schema
    .createTable('invitations')
    .addColumn('sender_id', integer, person)
    .addColumn('recipient_id', integer, person)
    .addColumn('created', integer, required)
    .addPrimaryKeyConstraint('invitations_key', ['sender_id', 'recipient_id'])
    .execute();
  await addIndexes(trx, 'invitations', ['recipient_id']);

  await trx.schema
    .createTable('messages')
    .addColumn('id', id)
    .addColumn('sender_id', integer, person)
    .addColumn('recipient_id', integer, person)
    .addColumn('status', integer, required)
    .addColumn('sent', integer, required)
    .addColumn('subject', text, required)
    .addColumn('body', text, required)
    .execute();
  await addIndexes(trx, 'messages', ['sender_id', 'id'], ['recipient_id', 'id']);
};

const events: Migration = async (trx, { id, integer, real, text }) => {
  await trx.schema
    .createTable('events')
    .addColumn('id', id)
    .addColumn('person_id', integer, person)
    .addColumn('category_id', text, required)
    .addColumn('name', text, required)
    .addColumn('starts', text)
    .addColumn('ends', text)
    .addColumn('start_day', text)
    .addColumn('start_time', integer)
    .addColumn('organizer', text)
    .addColumn('location', text)
    .addColumn('city', text)
    .addColumn('country', text)
    .addColumn('latitude', real)
    .addColumn('longitude', real)
    .addColumn('homepage', text)
    .addColumn('phone', text)
    .addColumn('fax', text)
    .addColumn('email', text)
    .addColumn('changed', integer, required)
    .addColumn('sort_key', text, required)
    .addColumn('description', text)
    .addColumn('search', text, required)
    .execute();
  await addIndexes(trx, 'events', ['person_id'], ['start_day'], ['sort_key', 'id']);
};

const questions: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('questions')
    .addColumn('id', id)
    .addColumn('person_id', integer, person)
    .addColumn('content_id', integer, mayBelongTo('content_items.id'))
    .addColumn('foreign_realm', text)
    .addColumn('foreign_id', text)
    .addColumn('category_id', text)
    .addColumn('answerer_id', integer, (column) => column.references('people.id'))
    .addColumn('changed', integer, required)
    .addColumn('sort_key', text, required)
    .addColumn('subject', text, required)
    .addColumn('text', text, required)
    .addColumn('answer', text)
    .addColumn('search', text, required)
    .execute();
  await addIndexes(
    trx,
    'questions',
    ['person_id'],
    ['content_id'],
    ['foreign_realm', 'foreign_id'],
    ['answerer_id'],
    ['changed', 'id'],
    ['sort_key', 'id'],
  );
};

const forums: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('forums')
    .addColumn('id', id)
    .addColumn('parent_id', integer, mayBelongTo('forums.id'))
    .addColumn('name', text, required)
    .addColumn('description', text, required)
    .addColumn('icon', text, required)
    .addColumn('created', integer, required)
    .execute();
  await addIndexes(trx, 'forums', ['parent_id']);

  await trx.schema
    .createTable('topics')
    .addColumn('id', id)
    .addColumn('forum_id', integer, belongsTo('forums.id'))
    .addColumn('person_id', integer, mayBelongTo('people.id'))
    .addColumn('changed', integer, required)
    .addColumn('sort_key', text, required)
    .addColumn('subject', text, required)
    .addColumn('text', text, required)
    .addColumn('search', text, required)
    .addColumn('text_search', text, required)
    .execute();
  await addIndexes(
    trx,
    'topics',
    ['person_id'],
    ['forum_id', 'changed', 'id'],
    ['forum_id', 'sort_key', 'id'],
  );
};

const comments: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('comments')
    .addColumn('id', id)
    .addColumn('content_id', integer, mayBelongTo('content_items.id'))
    .addColumn('topic_id', integer, mayBelongTo('topics.id'))
    .addColumn('question_id', integer, mayBelongTo('questions.id'))
    .addColumn('event_id', integer, mayBelongTo('events.id'))
    .addColumn('foreign_realm', text)
    .addColumn('foreign_id', text)
    .addColumn('sub_id', text, required)
    .addColumn('parent_id', integer, mayBelongTo('comments.id'))
    .addColumn('root_id', integer)
    .addColumn('depth', integer, required)
    .addColumn('person_id', integer, mayBelongTo('people.id'))
    .addColumn('created', integer, required)
    .addColumn('subject', text, required)
    .addColumn('text', text, required)
    .addColumn('search', text, required)
    .execute();
  await addIndexes(
    trx,
    'comments',
    ['content_id'],
    ['topic_id'],
    ['question_id'],
    ['event_id'],
    ['foreign_realm', 'foreign_id'],
    ['parent_id'],
    ['root_id'],
    ['person_id'],
  );

  await trx.schema
    .createTable('comment_votes')
    .addColumn('comment_id', integer, belongsTo('comments.id'))
    .addColumn('person_id', integer, person)
    .addColumn('vote', integer, required)
    .addPrimaryKeyConstraint('comment_votes_key', ['comment_id', 'person_id'])
    .execute();
  await addIndexes(trx, 'comment_votes', ['person_id']);
};

const feeds: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('activities')
    .addColumn('id', id)
    .addColumn('person_id', integer, person)
    .addColumn('type', integer, required)
    .addColumn('created', integer, required)
    .addColumn('only_for_id', integer, mayBelongTo('people.id'))
    .addColumn('friend_id', integer, mayBelongTo('people.id'))
    .addColumn('content_id', integer, mayBelongTo('content_items.id'))
    .addColumn('event_id', integer, mayBelongTo('events.id'))
    .addColumn('about', text, required)
    .execute();
  await addIndexes(
    trx,
    'activities',
    ['person_id', 'id'],
    ['only_for_id'],
    ['friend_id'],
    ['content_id'],
    ['event_id'],
  );
};
