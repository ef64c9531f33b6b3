// The CPU forms of our kernels, in AssemblyScript. A `usize` is the address of 32-bit floats.
export { activate, activationGradient } from './activations';
export { attentionBackward, attentionForward } from './attention';
export { gruBackward, gruForward, gruInputGradient, gruWeightGradient } from './gru';
export { layerNormBackward, layerNormForward } from './layer-norm';
export { columnSums, multiply, repeatRow, transpose } from './matrix';
export { fillNoise, vectorCos, vectorNormal, vectorUniform } from './noise';
export { pairwiseGradient, pairwiseLogSumExp, pairwiseSum, squaredDistances } from './pairwise';
export { sparseProduct } from './sparse';
export { vectorLog } from './vector';
