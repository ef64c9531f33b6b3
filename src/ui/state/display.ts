// How the page is shown: from a teacher's link, from a lesson's address, or by the Present button.
import { ACCESS, DISPLAYS, type Control, type Teaching } from '../../experiment/teaching.ts';
import type { StudioState } from './store.ts';

export function displayOf({
  page,
  route,
  experiment,
  presenting,
}: StudioState): Teaching['display'] {
  const asked =
    page === 'studio'
      ? experiment.teaching?.display
      : DISPLAYS.find((name) => route.endsWith(`?${name}`));
  if (asked === 'embed') return asked;
  return (presenting ?? asked === 'presentation') ? 'presentation' : 'normal';
}

export function accessTo({ experiment }: StudioState, control: Control): (typeof ACCESS)[number] {
  return experiment.teaching?.controls[control] ?? 'shown';
}
