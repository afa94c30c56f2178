import { topic } from '../../topics';

export const forums = topic('forum', 'forums');

/** Every listing and search of the forums' topics. */
export const forumTopics = topic('forum', 'topics');
