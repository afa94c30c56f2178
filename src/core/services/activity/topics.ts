import { topic } from '../../topics';

/** One topic for all, since only the backend knows whose feeds a deed shows in. */
export const activityFeeds = topic('activity', 'feeds');
