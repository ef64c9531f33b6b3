// The one place that imports TensorFlow.js, so that its gradients are always registered.
import '@tensorflow/tfjs-core/dist/register_all_gradients';

export * from '@tensorflow/tfjs-core';
