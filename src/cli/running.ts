import { formatScore, formatSeconds, formatWithMargin } from '../common/format.ts';
import { counted, percent } from '../common/words.ts';
import type { Experiment } from '../experiment/experiment.ts';
import { collectNotices, isSettled, TRUTH, type Outcome } from '../experiment/outcome.ts';
import { verdict } from '../experiment/ranking.ts';
import type { Run, Runner } from '../experiment/run.ts';
import { byIScore, summarise } from '../experiment/summary.ts';
import { applyMask } from '../masks/apply-mask.ts';
import type { Dataset } from '../table/dataset.ts';
import { nodePool } from '../workers/node-pool.ts';
import { print, printColumns, printJson, showProgress, tell } from './output.ts';
import { WORKER_SCRIPT } from './paths.ts';

export function prepareRun(experiment: Experiment, { table }: Dataset): Run {
  const masked = applyMask(table, experiment.mask, experiment.seed);
  if (experiment.mask.id !== 'none') {
    tell(
      `Hid ${counted(masked.hiddenCount, 'cell')} (${percent(masked.realisedRate, 1)}). ${masked.description}`,
    );
  }
  return { experiment, truth: table, masked };
}

/** Runs contestants on a pool, with progress, then reports their notices and failures. */
export async function compete(
  workers: number,
  start: (runner: Runner) => Promise<Outcome[]>,
): Promise<Outcome[]> {
  const pool = nodePool(WORKER_SCRIPT, workers);
  const latest = new Map<string, Outcome>();
  const onUpdate = (outcome: Outcome): void => {
    latest.set(outcome.id, outcome);
    const busy = [...latest.values()].filter((each) => !isSettled(each));
    showProgress(
      busy.map(({ id, stage, progress }) => `${id}: ${stage} ${percent(progress)}`).join('  '),
    );
  };
  try {
    const outcomes = await start({ execute: pool.execute, onUpdate });
    for (const { text, ids } of collectNotices(outcomes))
      tell(ids.length > 0 ? `${ids.join(', ')}: ${text}` : text);
    for (const { id, error } of outcomes) if (error) tell(`${id} failed: ${error}`);
    if (outcomes.every(({ error, origin }) => error || origin === 'truth')) process.exitCode = 1;
    return outcomes;
  } finally {
    pool.close();
  }
}

export function printComparison(run: Run, outcomes: Outcome[], json = false): void {
  const summaries = summarise(outcomes);
  const sentence = verdict(outcomes);
  if (json) {
    const { hiddenCount, realisedRate } = run.masked;
    printJson({
      methods: summaries.filter(({ id }) => id !== TRUTH),
      truth: summaries.find(({ id }) => id === TRUTH) ?? null,
      mask: { id: run.experiment.mask.id, hiddenCount, realisedRate },
      verdict: sentence,
    });
    return;
  }
  printColumns([
    ['method', 'I-Score ↑', 'RMSE ↓', 'MAE ↓', 'CRPS ↓', 'category error ↓', 'energy ↓', 'time'],
    ...byIScore(summaries).map((row) => [
      row.id,
      row.error ? 'failed' : formatWithMargin(row.iScore, row.iScoreMargin),
      ...[row.rmse, row.mae, row.crps, row.categoryError, row.energy].map((value) =>
        formatScore(value),
      ),
      row.seconds === null ? '–' : formatSeconds(row.seconds),
    ]),
  ]);
  if (sentence) print(`\n${sentence}`);
}
