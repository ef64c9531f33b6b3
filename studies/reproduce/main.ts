import { runSuite } from '../shared/suite.ts';
import { recordClaims } from './claims.ts';
import { diffusion } from './diffusion.ts';
import { dpnb } from './dpnb.ts';
import { lcwm } from './lcwm.ts';
import { linkage } from './linkage.ts';
import { marCoverage } from './mar-coverage.ts';
import { midastouch } from './midastouch.ts';
import { spiral } from './spiral.ts';

await runSuite([spiral, diffusion, linkage, midastouch, lcwm, dpnb, marCoverage], recordClaims);
