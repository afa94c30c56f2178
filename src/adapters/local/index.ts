import { OperatorError } from '../../core/errors';
import { defineAdapter } from '../adapter';

export const localAdapter = defineAdapter({
  options: {},
  create: () => {
    throw new OperatorError('Backends of type local are not supported yet.');
  },
});
