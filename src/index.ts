// Whatever this file exports is promised for good.
export { type Gateway, type GatewayOptions, startGateway } from './gateway';
export { type Adapter, type AdapterContext, defineAdapter } from './adapters/adapter';
export type { Backend } from './core/backend';
export { OcsError } from './core/errors';
export { z } from 'zod';
