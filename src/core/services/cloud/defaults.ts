import { VERSION } from '../../version';
import type { CloudService, ServerStatus } from './port';

export const GATEWAY_STATUS: ServerStatus = {
  productName: 'ocs-gateway',
  version: VERSION,
  edition: '',
  maintenance: false,
  needsUpgrade: false,
};

/** For a backend that checks logins and is no cloud server: what the gateway itself knows. */
export const DEFAULT_CLOUD: CloudService = {
  user: (_input, { user }) =>
    Promise.resolve({ id: user.id, displayName: user.displayName ?? user.id, enabled: true }),
  capabilities: () => Promise.resolve({ version: VERSION, edition: '', sections: {} }),
  status: () => Promise.resolve(GATEWAY_STATUS),
};
