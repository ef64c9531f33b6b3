import type { Shifted } from './sensitivity.ts';

/** The smallest shift at which a term's interval says something else about its sign. */
export function tippingPoint(curve: Shifted[], term: string): Shifted | null {
  const verdict = ({ terms }: Shifted): number | undefined => {
    const found = terms.find((each) => each.term === term);
    return found && Number(found.lower > 0) - Number(found.upper < 0);
  };
  const [unshifted, ...others] = curve.toSorted((a, b) => Math.abs(a.shift) - Math.abs(b.shift));
  return others.find((point) => verdict(point) !== verdict(unshifted)) ?? null;
}
