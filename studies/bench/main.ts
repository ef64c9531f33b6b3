import { runSuite } from '../shared/suite.ts';
import { firstVisit } from './first-visit.ts';
import { kernels } from './kernels.ts';
import { largeFile } from './large-file.ts';
import { mice } from './mice.ts';

await runSuite([firstVisit, kernels, largeFile, mice]);
