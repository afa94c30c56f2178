import { OperatorError } from '../../core/errors';
import { defineAdapter } from '../adapter';

export const discourseAdapter = defineAdapter({
  options: {},
  create: () => {
    throw new OperatorError('Backends of type discourse are not supported yet.');
  },
});
