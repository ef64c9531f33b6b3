import { parseExperiment, SPIRAL_EXPERIMENT } from '../../experiment/experiment.ts';
import { decodeLink, isLink } from '../../experiment/link.ts';
import type { Recent } from '../storage/database.ts';
import { currentVisit, goTo } from './address.ts';
import { edit } from './editing.ts';
import { openExperiment, reread } from './opening.ts';
import { compute } from './pools.ts';
import { run } from './running.ts';
import { attempt, getState, isSame } from './store.ts';

async function demonstrate(): Promise<void> {
  await openExperiment(SPIRAL_EXPERIMENT, null);
  if (!getState().results) await run('demonstration');
}

async function restoreForm(saved: unknown): Promise<void> {
  const form = parseExperiment(saved);
  if (!isSame(form.reading, getState().experiment.reading)) await reread(form.reading);
  edit(form);
}

async function openAddress(): Promise<void> {
  if (!isLink(location.hash)) return demonstrate();
  const { unrun, form } = currentVisit();
  try {
    const { experiment, file } = decodeLink(location.hash);
    if (!(await openExperiment(experiment, file))) return;
  } catch (error) {
    // A bad link on a first visit must not leave an empty page behind its message.
    if (!getState().dataset && !getState().reading) demonstrate().catch(() => {});
    throw error;
  }
  const running = !unrun && !getState().results && run('address');
  await Promise.all([running, form && restoreForm(form)]);
}

export function openRecent({ experiment, state }: Recent): Promise<void> {
  goTo(experiment, { unrun: state === 'unrun' });
  return openAddress();
}

/** Opens what the address names, now and whenever Back, Forward or a pasted link changes it. */
export function followAddress(): void {
  attempt(openAddress);
  compute.warmUp(2);
  addEventListener('popstate', () => attempt(openAddress));
}
