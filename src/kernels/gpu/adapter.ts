export type AdapterKind = 'hardware' | 'software' | 'none';

/** What WebGPU offers here. It loads no TensorFlow.js, so the page can ask at start-up. */
export async function findAdapter(): Promise<AdapterKind> {
  if (typeof navigator === 'undefined' || !navigator.gpu) return 'none';
  const adapter = await navigator.gpu
    .requestAdapter({ powerPreference: 'high-performance' })
    .catch(() => null);
  if (!adapter) return 'none';
  return adapter.info?.isFallbackAdapter ? 'software' : 'hardware';
}
