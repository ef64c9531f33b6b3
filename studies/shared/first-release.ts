// The first release's source, for benchmarks that set today's code beside it.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { LeftOut } from './suite.ts';

const COMMIT = '88f44cb';

/** Its folder. That lies within the checkout, and so finds the same packages. */
export function firstRelease(): string {
  const folder = resolve('.cache', COMMIT);
  if (existsSync(`${folder}/src`)) return folder;
  mkdirSync(folder, { recursive: true });
  try {
    const input = execFileSync('git', ['archive', COMMIT, 'src', 'scripts', 'package.json'], {
      maxBuffer: 2 ** 28,
    });
    execFileSync('tar', ['-x', '-C', folder], { input });
  } catch {
    throw new LeftOut(`It needs a clone whose history reaches ${COMMIT}.`);
  }
  return folder;
}
