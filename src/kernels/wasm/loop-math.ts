// Each element-wise operation, as SIMD instructions.
import type { MapOp } from '../trace/value.ts';
import type { Code } from './assembler.ts';

/** The fit to 2ʳ in simd/vector.ts, which explains `exp2`. It is written out here because a call would cost as much again. */
const POWER_SERIES = [0.00132186725, 0.00967169794, 0.0555089295, 0.24022238, 0.693146856, 1];

function exp2(code: Code, x: number, low: number, high: number): number {
  const held = code.apply('min', code.apply('max', x, code.splat(low)), code.splat(high));
  const bias = code.splat(12583039);
  const rounded = code.apply('add', held, bias);
  const rest = code.apply('sub', held, code.apply('sub', rounded, bias));
  const series = POWER_SERIES.map((each) => code.splat(each)).reduce((total, each) =>
    code.apply('add', code.apply('mul', total, rest), each),
  );
  return code.apply('mul', series, code.get(rounded).whole(23).vector('intShiftLeft').keep());
}

/** `args` are locals, and so is the result. */
export function operate(code: Code, op: MapOp, args: number[]): number {
  const [x, y, z] = args;
  switch (op) {
    case 'add':
    case 'sub':
    case 'mul':
    case 'div':
    case 'max':
    case 'min':
    case 'neg':
    case 'abs':
    case 'sqrt':
      return code.apply(op, ...args);
    case 'less':
    case 'equal':
      return code.apply('and', code.apply(op, x, y), code.splat(1));
    case 'select':
      return code.apply('select', z, y, code.apply('equal', x, code.splat(0)));
    case 'exp': {
      // Below −60 it is exactly zero, so that no later product is subnormal, which is very slow.
      const power = exp2(code, code.apply('mul', x, code.splat(Math.LOG2E)), -100, 128);
      return code.apply('andNot', power, code.apply('less', x, code.splat(-60)));
    }
    case 'sigmoid': {
      const power = exp2(code, code.apply('mul', x, code.splat(-Math.LOG2E)), -64, 64);
      return code.apply('div', code.splat(1), code.apply('add', power, code.splat(1)));
    }
    case 'log':
      return code.call('vectorLog', x);
    case 'cos':
      return code.call('vectorCos', x);
    case 'normal':
      return code.call('vectorNormal', ...args);
    case 'uniform':
      return code.call('vectorUniform', ...args);
  }
}

const COSTS: Partial<Record<MapOp, number>> = {
  div: 4,
  sqrt: 4,
  exp: 16,
  sigmoid: 20,
  log: 40,
  cos: 40,
  uniform: 40,
  normal: 100,
};

/** Roughly, in simple instructions. */
export function costOf(op: string): number {
  return COSTS[op as MapOp] ?? 1;
}
