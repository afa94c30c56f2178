import { OperatorError } from '../../core/errors';
import { defineAdapter } from '../adapter';

export const obsAdapter = defineAdapter({
  options: {},
  create: () => {
    throw new OperatorError('Backends of type obs are not supported yet.');
  },
});
