import { add } from './algebra.ts';
import { literal, type Derivation, type Value } from './value.ts';

/** The operations that lead to `value`, in the order in which they were made. */
function derivationsOf(value: Value): Derivation[] {
  const found = new Set(value.derivation ? [value.derivation] : []);
  for (const { sources } of found)
    for (const { derivation } of sources) if (derivation) found.add(derivation);
  return [...found].sort((a, b) => a.outputs[0].id - b.outputs[0].id);
}

/** Reverse-mode differentiation. A target that `loss` does not depend on gets nothing. */
export function gradientsOf(loss: Value, targets: Value[]): (Value | undefined)[] {
  const depends = new Set(targets);
  const path = derivationsOf(loss).filter(({ sources, outputs }) => {
    if (!sources.some((source) => depends.has(source))) return false;
    for (const output of outputs) depends.add(output);
    return true;
  });
  const gradients = new Map([[loss, literal(1, loss.shape)]]);
  for (const { sources, outputs, backward } of path.reverse()) {
    if (!outputs.some((output) => gradients.has(output))) continue;
    const pulls = backward(outputs.map((each) => gradients.get(each) ?? literal(0, each.shape)));
    sources.forEach((source, k) => {
      const gradient = depends.has(source) && pulls[k]?.();
      const earlier = gradients.get(source);
      if (gradient) gradients.set(source, earlier ? add(earlier, gradient) : gradient);
    });
  }
  return targets.map((target) => gradients.get(target));
}
