import { OperatorError } from '../../core/errors';
import { defineAdapter } from '../adapter';

export const openXchangeAdapter = defineAdapter({
  options: {},
  create: () => {
    throw new OperatorError('Backends of type open-xchange are not supported yet.');
  },
});
