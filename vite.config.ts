import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { simdKernels } from './scripts/simd-plugin.js';

export default defineConfig({
  // Relative, so that the built files work under any path of any static host.
  base: './',
  plugins: [react(), simdKernels()],
  worker: { format: 'es', plugins: () => [simdKernels()] },
  build: {
    outDir: 'dist/studio',
    license: { fileName: 'third-party-licenses.md' },
    // Plotly and TensorFlow.js are large, and load only when they are needed.
    chunkSizeWarningLimit: 1600,
    reportCompressedSize: false,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
});
