import { gzipSync } from 'node:zlib';

export const FIRST_VIEW_BYTES = 250_000;
const LATER = /node_modules\/(plotly|@tensorflow)|src\/nn\//;
/** What the first visit's demonstration loads on demand. */
const DEMONSTRATED = /src\/models\/.*\/(cart|sample|loess)\.ts$/;

/** The chunks that load before anything is asked for, in the page or in its worker. */
export function firstChunks(bundle) {
  const found = new Set();
  const visit = (chunk) => {
    if (!chunk || found.has(chunk)) return;
    found.add(chunk);
    for (const name of chunk.imports) visit(bundle[name]);
  };
  for (const chunk of Object.values(bundle))
    if (chunk.isEntry || DEMONSTRATED.test(chunk.facadeModuleId ?? '')) visit(chunk);
  return [...found];
}

/** Fails the build if the first view's scripts, the worker's included, pass the budget or hold what should load later. */
export function scriptBudget(limit = FIRST_VIEW_BYTES) {
  const bytes = { page: 0, worker: 0 };
  const measuring = (part) => ({
    name: 'script-budget',
    apply: 'build',
    generateBundle(_options, bundle) {
      // The page has its own copies of the methods, which only the worker loads.
      const chunks = firstChunks(
        part === 'worker'
          ? bundle
          : Object.fromEntries(
              Object.entries(bundle).filter(
                ([, { facadeModuleId }]) => !DEMONSTRATED.test(facadeModuleId ?? ''),
              ),
            ),
      );
      const early = chunks.flatMap(({ moduleIds }) => moduleIds).find((id) => LATER.test(id));
      if (early) this.error(`${early} must load only when it is needed.`);
      bytes[part] = chunks.reduce((total, { code }) => total + gzipSync(code).length, 0);
      if (process.env.LACUNA_SIZES)
        console.log(`The first view's script in the ${part}: ${bytes[part]} bytes compressed.`);
      const total = bytes.page + bytes.worker;
      if (total > limit)
        this.error(
          `The first view loads ${total} bytes of compressed script, and the budget is ${limit}.`,
        );
    },
  });
  return { page: measuring('page'), worker: measuring('worker') };
}
