import { runSuite } from '../shared/suite.ts';
import { diffusion } from './diffusion.ts';
import { spiral } from './spiral.ts';

await runSuite([spiral, diffusion]);
