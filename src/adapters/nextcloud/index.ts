import { OperatorError } from '../../core/errors';
import { defineAdapter } from '../adapter';

export const nextcloudAdapter = defineAdapter({
  options: {},
  create: () => {
    throw new OperatorError('Backends of type nextcloud are not supported yet.');
  },
});
