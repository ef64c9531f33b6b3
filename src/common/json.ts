import type { LacunaError } from './errors.ts';

export function parseJson(bytes: Uint8Array, failure: () => LacunaError): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw failure();
  }
}
