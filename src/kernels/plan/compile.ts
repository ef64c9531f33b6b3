import { sum } from '../../math/statistics.ts';
import type { Program } from '../trace/recorder.ts';
import { sizeOf } from '../trace/value.ts';
import type { Device, Wave } from './device.ts';
import { fuse } from './fuse.ts';
import { lower } from './lower.ts';
import { Space } from './space.ts';
import { readsOf, writesOf, type Block } from './steps.ts';

export interface Plan {
  waves: Wave[];
  outputs: Block[];
  /** Where each temporary block lies in the plan's working memory, which starts with its inputs. */
  offsets: Map<Block, number>;
  workingSize: number;
  /** The multiplications and additions of its matrix products. */
  flops: number;
}

/** A block's memory is used again once the last wave that needs it has run. */
function layOut(
  waves: Wave[],
  outputs: Block[],
  inputSize: number,
  alignment: number,
): Pick<Plan, 'offsets' | 'workingSize'> {
  const used = [
    ...waves.map((wave) => wave.flatMap((step) => [...readsOf(step), ...writesOf(step)])),
    outputs,
  ].map((blocks) => new Set(blocks.filter(({ kind }) => kind === 'temporary')));
  const lastUse = new Map<Block, number>();
  used.forEach((blocks, wave) => blocks.forEach((block) => lastUse.set(block, wave)));
  const space = new Space(alignment);
  const offsets = new Map<Block, number>();
  space.take(inputSize);
  used.forEach((blocks, wave) => {
    for (const block of blocks) if (!offsets.has(block)) offsets.set(block, space.take(block.size));
    for (const block of blocks)
      if (lastUse.get(block) === wave) space.release(offsets.get(block) as number, block.size);
  });
  return { offsets, workingSize: space.size };
}

export function compile(program: Program, device: Device): Plan {
  const { steps, outputs } = lower(program);
  const waves = device.arrange(fuse(steps, outputs, (loop) => device.canRun(loop)));
  const flops = sum(
    waves
      .flat()
      .map((step) =>
        step.kind === 'loop' && step.product
          ? 2 * sizeOf(step.product.sizes) * (step.times ?? 1)
          : 0,
      ),
  );
  return { waves, outputs, flops, ...layOut(waves, outputs, program.inputSize, device.alignment) };
}
