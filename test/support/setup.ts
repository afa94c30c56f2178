import fc from 'fast-check';
import { removeScratchDirs } from './scratch';

fc.configureGlobal({ seed: Number(process.env.OCS_TEST_SEED ?? 20090818) });

afterAll(removeScratchDirs);
