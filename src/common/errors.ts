/** A failure whose message is written for the user: it names the cause and needs no stack trace. */
export class LacunaError extends Error {
  override name = 'LacunaError';
}

/** Goes by name, because an error loses its class on the way out of a worker. */
export function isLacunaError(error: unknown): error is LacunaError {
  return error instanceof Error && error.name === 'LacunaError';
}

export function isAbort(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}

export function messageOf(error: unknown): string {
  if (isLacunaError(error)) return error.message;
  return `Unexpected error: ${error instanceof Error ? error.message : String(error)}`;
}
