import { METHODS } from '../src/models/registry.ts';

const TINY = {
  steps: 2,
  samples: 2,
  components: 2,
  width: 8,
  batch: 32,
  latent: 2,
  particles: 8,
  passes: 1,
  flowSteps: 2,
  rounds: 1,
  maxRounds: 1,
  diffusionSteps: 2,
  window: 4,
  layers: 1,
  samplerSteps: 1,
  metaSteps: 0,
  horizon: 1,
  positions: 4,
  references: 8,
};
export const tiny = (id, more = {}) => {
  const { options } = METHODS.find((method) => method.id === id);
  return {
    id,
    options: {
      ...Object.fromEntries(Object.entries(TINY).filter(([name]) => name in options)),
      ...more,
    },
  };
};

/** Whatever trains must dispatch these kernels of ours. */
export const TRAINED = ['fused-loops'];
const DENOISING = [...TRAINED, 'attention-forward', 'attention-key-gradient'];
/** What more is known of a method: the title of a picture of its own, and its kernels. */
export const EXPECTED = {
  diffusion: ['Along the flow: the ODE', TRAINED],
  gain: ['The hint', TRAINED],
  midas: ['When to stop training', TRAINED],
  'hi-vae': ["The rows' codes, by cluster", TRAINED],
  'u-vae': ['Its quantile curve', TRAINED],
  miwae: ['Its posterior', TRAINED],
  missvae: ['Its posterior', TRAINED],
  misssvae: ['Its posterior', TRAINED],
  missiwae: ['Its posterior', TRAINED],
  misssiwae: ['Its posterior', TRAINED],
  demissvae: ['Its posterior', TRAINED],
  newimp: ['The gaps slide into place', [...TRAINED, 'pairwise-sum']],
  ddgani: ['Noised, then denoised', TRAINED],
  gedi: ["A row's neighbours", [...TRAINED, 'attention-forward', 'attention-key-gradient']],
  sni: ['The dependency network', [...TRAINED, 'attention-forward', 'attention-mean-weights']],
  csdi: ['Noise settles into curves', DENOISING],
  midm: ['Noise settles into curves', DENOISING],
  faststi: ['Six steps beside fifty', DENOISING],
  srdi: ['Forecast error', DENOISING],
  spirit: ['The fills move', [...TRAINED, 'layer-norm-forward']],
  'tg-msfm': ['The time gate', DENOISING],
  'm-rnn': ['What one cell is filled from', [...TRAINED, 'gru-forward', 'gru-backward']],
  'p-vae': ['Curves of x', TRAINED],
  'p-bigan': ['Curves of x', TRAINED],
};
