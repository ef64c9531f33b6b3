import type { Outcome } from '../experiment/outcome.ts';
import type { Executor } from '../jobs/executor.ts';
import type { Answers, Prompt } from '../models/prompts.ts';
import type { TrainedNetwork } from '../models/trained-network.ts';

/** Gets a language model's answers, or undefined if none is to be asked. When stopped, it returns those so far. */
export type Consult = (
  listPrompts: () => Promise<Prompt[]>,
  control: { signal: AbortSignal; onProgress: (share: number) => void },
) => Promise<Answers | undefined>;

export interface Runner {
  execute: Executor;
  /** How many jobs run at once. Large jobs are cut to suit it, which changes no result. */
  workers?: number;
  signal?: AbortSignal;
  /** Left out unless the user started the run, so that a link can never send a request. */
  consult?: Consult;
  /** Whether methods keep their pictures, which saves training them again to look inside. */
  illustrate?: boolean;
  /** The weights that further training goes on from. */
  network?: TrainedNetwork;
  /** Awaited between imputing and scoring, to let the page draw before the cores get busy. */
  beforeScoring?: () => Promise<unknown>;
  /** Called with a fresh copy whenever an outcome changes. */
  onUpdate?: (outcome: Outcome) => void;
}
