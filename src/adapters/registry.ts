import type { Adapter } from './adapter';
import { discourseAdapter } from './discourse';
import { dreamwidthAdapter } from './dreamwidth';
import { localAdapter } from './local';
import { nextcloudAdapter } from './nextcloud';
import { obsAdapter } from './obs';
import { ocsAdapter } from './ocs';
import { openXchangeAdapter } from './open-xchange';

/** The built-in adapters, by the `type` that a configuration gives. */
export const ADAPTERS: Readonly<Record<string, Adapter>> = {
  ocs: ocsAdapter,
  local: localAdapter,
  nextcloud: nextcloudAdapter,
  discourse: discourseAdapter,
  obs: obsAdapter,
  dreamwidth: dreamwidthAdapter,
  'open-xchange': openXchangeAdapter,
};
