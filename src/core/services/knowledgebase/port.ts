import type { ById, Call, Created, OpenRecord, Page, Paging, Timestamp, UserCall } from '../common';

export interface KnowledgeBaseService {
  list: Call<QuestionQuery, Page<Question>>;
  get: Call<ById, Question>;
  add: UserCall<QuestionDraft, Created>;
  /** An extension: 1.6 shows answers but has no way to give one. */
  answer: UserCall<ById & { answer: string }>;
}

export interface QuestionQuery extends Paging {
  contentId?: string;
  categoryId?: string;
  search?: string;
  sort: 'new' | 'alpha';
}

export interface QuestionDraft {
  subject: string;
  text: string;
  contentId?: string;
  categoryId?: string;
}

export interface Question extends OpenRecord {
  id: string;
  answered: boolean;
  contentId?: string;
  categoryName?: string;
  user?: string;
  changed?: Timestamp;
  subject: string;
  text?: string;
  answer?: string;
  answerUser?: string;
  comments?: number;
  detailPage?: string;
}
