import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command in the project's root. Its output goes to standard error, to keep pipes clean. */
export function run(command, args, env = process.env) {
  // On Windows, npm and npx are batch files, which only a shell can start.
  const shell = process.platform === 'win32';
  return spawnSync(command, args, { cwd: ROOT, env, shell, stdio: ['ignore', 2, 2] }).status === 0;
}
