import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that the built files work under any path of any static host.
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  build: {
    outDir: 'dist/studio',
    license: { fileName: 'third-party-licenses.md' },
    // Plotly and TensorFlow.js are large, and load only when they are needed.
    chunkSizeWarningLimit: 1600,
    reportCompressedSize: false,
  },
});
