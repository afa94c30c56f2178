import * as kind from '../../envelope/kinds';
import { record } from '../../envelope/record';
import type { Question } from './port';

const status: kind.Kind<boolean> = {
  read: (text) => text.trim() === 'answered',
  write: (answered) => (answered ? 'answered' : 'not answered'),
};

export const questionRecord = record<Question>({
  fields: {
    id: ['id', kind.id],
    answered: ['status', status],
    contentId: ['contentid', kind.token],
    categoryName: ['category', kind.text],
    user: ['user', kind.text],
    changed: ['changed', kind.instant],
    subject: ['name', kind.text],
    text: ['description', kind.text],
    answer: ['answer', kind.text],
    answerUser: ['answeruser', kind.text],
    comments: ['comments', kind.integer],
    detailPage: ['detailpage', kind.token],
  },
  defaults: { id: '', answered: false, subject: '' },
  ignored: ['content'],
});
