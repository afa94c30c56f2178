import { OperatorError } from '../../core/errors';
import { defineAdapter } from '../adapter';

export const dreamwidthAdapter = defineAdapter({
  options: {},
  create: () => {
    throw new OperatorError('Backends of type dreamwidth are not supported yet.');
  },
});
