/** Settings that keep slow methods tiny, for whichever methods have them. */
const TINY = {
  steps: 6,
  batch: 16,
  width: 8,
  samplerSteps: 2,
  trees: 4,
  sweeps: 2,
  maxRounds: 3,
  iterations: 6,
  burnIn: 4,
  spacing: 2,
  kept: 10,
  particles: 10,
  passes: 2,
  latent: 2,
  flowSteps: 3,
  walks: 20,
  diffusionSteps: 2,
};

export const tinyOptions = (method) =>
  Object.fromEntries(Object.entries(TINY).filter(([name]) => name in method.options));
