/** What some work asked of the GPU. Unlike its time, this is the same on every adapter. */
export interface Traffic {
  dispatches: number;
  /** Those that it made. */
  bindGroups: number;
  readBacks: number;
}

/** Calls `listen` before each call of a method, until the returned function is called. */
function overhear<Owner, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  listen: () => void,
): () => void {
  const original = owner[name];
  owner[name] = function (this: Owner, ...args: never[]): unknown {
    listen();
    return (original as (...all: never[]) => unknown).apply(this, args);
  } as Owner[Name];
  return () => (owner[name] = original);
}

/** Counts at the WebGPU interface itself, so that our kernels and the stock ones are counted alike. */
export async function countTraffic(work: () => Promise<unknown>): Promise<Traffic> {
  const traffic = { dispatches: 0, bindGroups: 0, readBacks: 0 };
  const listeners = [
    overhear(GPUComputePassEncoder.prototype, 'dispatchWorkgroups', () => traffic.dispatches++),
    overhear(GPUBuffer.prototype, 'mapAsync', () => traffic.readBacks++),
    overhear(GPUDevice.prototype, 'createBindGroup', () => traffic.bindGroups++),
  ];
  await work().finally(() => listeners.forEach((stop) => stop()));
  return traffic;
}
