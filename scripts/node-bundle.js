import { simdKernels } from './simd-plugin.js';

/** Vite's settings for a Node bundle with its dependencies inside, so that the package installs alone. */
export function nodeBundle(input, outDir, external = []) {
  return {
    publicDir: false,
    plugins: [simdKernels()],
    // TensorFlow.js's ES modules are what the browser runs too; its CommonJS build has no gradients.
    ssr: { noExternal: true, external, resolve: { mainFields: ['module', 'main'] } },
    // Emscripten's loader reads this CommonJS variable, though its WASM binary is inlined here.
    define: { __dirname: '"."' },
    build: {
      ssr: true,
      target: 'node20',
      outDir,
      license: { fileName: 'third-party-licenses.md' },
      rolldownOptions: {
        input,
        checks: { pluginTimings: false },
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  };
}
