// Moving up to four floats between memory and a vector.
import { unsigned, type Code } from './assembler.ts';

/** Where up to four floats lie: the first at `pointer` + `bytes`, and the others `stride` floats apart. */
export interface Lanes {
  pointer: number;
  bytes: number;
  stride: number;
  count: number;
}

/** Puts a lane's address on the stack, and returns the instruction's own alignment and offset. */
function address(code: Code, { pointer, bytes, stride }: Lanes, lane: number): number[] {
  const offset = bytes + 4 * lane * stride;
  code.get(pointer);
  if (offset < 0) code.whole(offset).plain('add');
  return [2, ...unsigned(Math.max(0, offset))];
}

/** How many of the first lanes one instruction can move. */
function together({ stride, count }: Lanes): 1 | 2 | 4 {
  return stride !== 1 || count === 1 ? 1 : count === 4 ? 4 : 2;
}

export function load(code: Code, lanes: Lanes): number {
  if (lanes.stride === 0) return code.vector('loadSplat', ...address(code, lanes, 0)).keep();
  const first = together(lanes);
  let vector = code
    .vector(
      ({ 1: 'loadOne', 2: 'loadPair', 4: 'load' } as const)[first],
      ...address(code, lanes, 0),
    )
    .keep();
  for (let lane = first; lane < lanes.count; lane++) {
    const place = address(code, lanes, lane);
    vector = code
      .get(vector)
      .vector('loadLane', ...place, lane)
      .keep();
  }
  return vector;
}

export function store(code: Code, lanes: Lanes, vector: number): void {
  const first = together(lanes);
  const place = address(code, lanes, 0);
  if (first === 4) code.get(vector).vector('store', ...place);
  else code.get(vector).vector(first === 2 ? 'storePair' : 'storeLane', ...place, 0);
  for (let lane = first; lane < lanes.count; lane++) {
    const own = address(code, lanes, lane);
    code.get(vector).vector('storeLane', ...own, lane);
  }
}
