export type AdapterKind = 'hardware' | 'software' | 'none';

export interface Adapter {
  kind: AdapterKind;
  /** Its vendor and architecture, as far as the browser tells. */
  name: string;
}

/** What WebGPU offers here. It loads no TensorFlow.js, so the page itself can ask. */
export async function describeAdapter(): Promise<Adapter> {
  const gpu = typeof navigator === 'undefined' ? undefined : navigator.gpu;
  const adapter = await gpu
    ?.requestAdapter({ powerPreference: 'high-performance' })
    .catch(() => null);
  if (!adapter) return { kind: 'none', name: '' };
  const { isFallbackAdapter, vendor, architecture } = adapter.info ?? {};
  return {
    kind: isFallbackAdapter ? 'software' : 'hardware',
    name: [vendor, architecture].join(' ').trim(),
  };
}

export async function findAdapter(): Promise<AdapterKind> {
  return (await describeAdapter()).kind;
}
