import { OcsError } from '../../errors';
import { builtIn, type Operation, type Route } from '../../operations/operation';
import { noInput } from '../../operations/parameters';

const ROUTES: Route[] = [
  'GET achievements/content/:id?',
  'POST achievements/content/:id?',
  'PUT achievement/content/:id?',
  'POST achievements/progress/:id?',
  'DELETE achievements/progress/:id?',
];

/** Attica has these calls, but no published version of OCS does. They say so clearly. */
export const achievementOperations: Operation[] = ROUTES.map((route) =>
  builtIn({
    route,
    summary: 'Achievements',
    spec: 'extension',
    isPlaceholder: true,
    access: 'open',
    input: noInput,
    isServed: () => false,
    answer() {
      throw new OcsError('unsupported', 'Achievements are not supported.');
    },
  }),
);
