import { defineConfig } from 'vitest/config';
import { simdKernels } from './scripts/simd-plugin.js';

export default defineConfig({
  plugins: [simdKernels()],
  // TensorFlow.js's ES modules, as in the builds. Node cannot load them unless Vite does it.
  ssr: { resolve: { mainFields: ['module', 'main'] } },
  resolve: { mainFields: ['module', 'main'] },
  test: {
    include: ['tests/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: 2,
    isolate: false,
    server: { deps: { inline: [/@tensorflow\/(?!.*wasm-out)/] } },
  },
});
