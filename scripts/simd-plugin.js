import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './shell.js';

const ID = 'virtual:simd-kernels';
const SOURCES = join(ROOT, 'src/kernels/simd');
// No runtime and no memory of its own: the kernels work inside TensorFlow.js's heap.
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert'];

async function compile(files) {
  const hash = createHash('sha256').update(FLAGS.join());
  for (const file of files) hash.update(readFileSync(file));
  const output = join(ROOT, '.cache/simd', `${hash.digest('hex').slice(0, 16)}.wasm`);
  if (!existsSync(output)) {
    const { main } = await import('assemblyscript/asc');
    const draft = `${output}.${randomUUID()}`;
    mkdirSync(join(ROOT, '.cache/simd'), { recursive: true });
    const { error, stderr } = await main([
      'index.ts',
      '--baseDir',
      SOURCES,
      '--outFile',
      draft,
      ...FLAGS,
    ]);
    if (error) throw new Error(`The SIMD kernels do not compile:\n${stderr.toString()}`);
    renameSync(draft, output);
  }
  return readFileSync(output);
}

/** A Vite plugin that compiles the AssemblyScript kernels, and offers the binary in base 64. */
export function simdKernels() {
  return {
    name: 'simd-kernels',
    resolveId: (id) => (id === ID ? `\0${ID}` : null),
    async load(id) {
      if (id !== `\0${ID}`) return null;
      const files = readdirSync(SOURCES).map((name) => join(SOURCES, name));
      for (const file of files) this.addWatchFile(file);
      return `export default "${(await compile(files)).toString('base64')}";`;
    },
  };
}
