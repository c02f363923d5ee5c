import fc from 'fast-check';
import { afterAll } from 'vitest';
import { cleanUp } from './scratch';

// A fixed seed, so that a failure always repeats.
fc.configureGlobal({ seed: 20_000, numRuns: 200 });

afterAll(cleanUp);
