import type { Command } from 'commander';
import { LacunaError } from '../../common/errors.ts';
import { runExperiment } from '../../experiment/run.ts';
import {
  addMethodFlags,
  addScoreFlags,
  experimentFrom,
  type ExperimentFlags,
} from '../flags/experiment.ts';
import { addReadingFlags } from '../flags/reading.ts';
import { commaList } from '../flags/values.ts';
import { FILE_HELP, loadAndReport, openInput } from '../load.ts';
import { compete, prepareRun, printComparison } from '../running.ts';

interface Flags extends ExperimentFlags {
  methods: string[];
  workers: number;
  json?: boolean;
}

async function compare(argument: string, flags: Flags): Promise<void> {
  if (flags.methods.length === 0) throw new LacunaError('--methods needs at least one method.');
  const { data, file } = await openInput(argument);
  const experiment = experimentFrom(data, flags.methods, flags);
  const run = prepareRun(experiment, await loadAndReport(experiment, file));
  const outcomes = await compete(flags.workers, (runner) => runExperiment(run, runner));
  printComparison(run, outcomes, flags.json);
}

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description('run several methods and rank them')
    .argument('<file>', FILE_HELP)
    .requiredOption('--methods <a,b>', '"lacuna methods" lists them', commaList)
    .option('--json', 'print JSON');
  addReadingFlags(addScoreFlags(addMethodFlags(command), 'rescore')).action(compare);
}
