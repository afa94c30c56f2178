import { OperatorError } from '../../core/errors';
import { defineAdapter } from '../adapter';

export const ocsAdapter = defineAdapter({
  options: {},
  create: () => {
    throw new OperatorError('Backends of type ocs are not supported yet.');
  },
});
