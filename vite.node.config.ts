import { defineConfig } from 'vite';

/** Bundles entry points for Node with every dependency inside, so the package installs alone. */
export default defineConfig({
  publicDir: false,
  // TensorFlow.js's ES modules are what the browser runs too; its CommonJS build has no gradients.
  ssr: { noExternal: true, resolve: { mainFields: ['module', 'main'] } },
  // Emscripten's loader reads this CommonJS variable, though its WASM binary is inlined here.
  define: { __dirname: '"."' },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/cli',
    license: { fileName: 'third-party-licenses.md' },
    rolldownOptions: {
      input: { main: 'src/cli/main.ts', 'node-worker': 'src/workers/node-worker.ts' },
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
});
