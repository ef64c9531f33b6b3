/** Running totals over all plans, for benchmarks and tests. On WebGPU a replay's time is only that of recording it. */
export const meter = { compilations: 0, links: 0, replays: 0, replayMs: 0, flops: 0 };

/** What the totals gain while `work` runs. */
export async function metered(work: () => Promise<unknown>): Promise<typeof meter> {
  const gained = { ...meter };
  await work();
  for (const name of Object.keys(meter) as (keyof typeof meter)[])
    gained[name] = meter[name] - gained[name];
  return gained;
}
