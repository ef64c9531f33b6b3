/** What some work asked of the GPU. Unlike its time, this is the same on every adapter. */
export interface Traffic {
  dispatches: number;
  /** The sizes of the buffers bound to those dispatches, added up. */
  boundBytes: number;
  readBacks: number;
}

/** Calls `listen` before each call of a method, until the returned function is called. */
function overhear<Owner, Name extends keyof Owner>(
  owner: Owner,
  name: Name,
  listen: (first: never) => void,
): () => void {
  const original = owner[name];
  owner[name] = function (this: Owner, ...args: never[]): unknown {
    listen(args[0]);
    return (original as (...all: never[]) => unknown).apply(this, args);
  } as Owner[Name];
  return () => (owner[name] = original);
}

/** Counts at the WebGPU interface itself, so that our kernels and the stock ones are counted alike. */
export async function countTraffic(work: () => Promise<unknown>): Promise<Traffic> {
  const traffic = { dispatches: 0, boundBytes: 0, readBacks: 0 };
  const listeners = [
    overhear(GPUComputePassEncoder.prototype, 'dispatchWorkgroups', () => traffic.dispatches++),
    overhear(GPUBuffer.prototype, 'mapAsync', () => traffic.readBacks++),
    overhear(GPUDevice.prototype, 'createBindGroup', ({ entries }: GPUBindGroupDescriptor) => {
      for (const { resource } of entries)
        traffic.boundBytes += (resource as GPUBufferBinding).buffer.size;
    }),
  ];
  await work().finally(() => listeners.forEach((stop) => stop()));
  return traffic;
}
