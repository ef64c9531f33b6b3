import { SPIRAL_EXPERIMENT } from '../../experiment/experiment.ts';
import { decodeLink, isLink } from '../../experiment/link.ts';
import { openExperiment } from './opening.ts';
import { compute } from './pools.ts';
import { attempt, getState } from './store.ts';

async function openAddress(): Promise<void> {
  try {
    await openExperiment(isLink(location.hash) ? decodeLink(location.hash) : SPIRAL_EXPERIMENT);
  } catch (error) {
    // A bad link on a first visit must not leave an empty page behind its message.
    if (!getState().dataset && isLink(location.hash))
      openExperiment(SPIRAL_EXPERIMENT).catch(() => {});
    throw error;
  }
}

/** Opens what the address names, now and whenever Back, Forward or a pasted link changes it. */
export function followAddress(): void {
  attempt(openAddress);
  compute.warmUp(2);
  addEventListener('hashchange', () => attempt(openAddress));
}
