// Whatever this file exports is promised for good.
export {
  type Adapter,
  type AdapterContext,
  type Backend,
  defineAdapter,
  option,
} from './adapters/external';
export { OcsError } from './core/errors';
export { type Gateway, type GatewayOptions, startGateway } from './gateway';
