import * as kind from '../../envelope/kinds';
import { type Codec, record } from '../../envelope/record';
import type { Activity } from './port';

const socialFields = record<Activity>({
  fields: {
    id: ['id', kind.id],
    personId: ['personid', kind.text],
    firstName: ['firstname', kind.text],
    lastName: ['lastname', kind.text],
    profilePage: ['profilepage', kind.token],
    avatar: ['avatarpic', kind.link],
    time: ['timestamp', kind.instant],
    type: ['type', kind.integer],
    message: ['message', kind.text],
    link: ['link', kind.token],
  },
  defaults: { id: '', message: '' },
});

const cloudFields = record<Activity>({
  fields: {
    id: ['id', kind.id],
    subject: ['subject', kind.text],
    message: ['message', kind.text],
    file: ['file', kind.text],
    link: ['link', kind.token],
    time: ['date', kind.instant],
  },
  defaults: { id: '', message: '' },
});

/** As 1.6 has it, with one text. */
export const activityRecord: Codec<Activity> = {
  read: socialFields.read,
  write(activity, view, details) {
    const message = [activity.subject, activity.message].filter(Boolean).join(': ');
    return socialFields.write({ ...activity, message }, view, details);
  },
};

/** As 2.0 has it, where the subject is mandatory and the message is not. */
export const cloudActivityRecord: Codec<Activity> = {
  read: cloudFields.read,
  write(activity, view) {
    const texts = activity.subject ? {} : { subject: activity.message, message: '' };
    return cloudFields.write({ ...activity, ...texts }, view);
  },
};
