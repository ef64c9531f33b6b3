// Installs the locked packages unless they are already there. It uses nothing but Node itself.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './shell.js';

function packagesIn(lockFile) {
  const path = join(ROOT, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

const installed = packagesIn('node_modules/.package-lock.json');
const upToDate = Object.entries(packagesIn('package-lock.json')).every(
  ([name, { version, optional }]) =>
    name === '' || optional || installed[name]?.version === version,
);

if (!upToDate) {
  // When npm builds Lacuna from a git URL, it hands down settings meant for the outer install.
  const outer = /^npm_config_(global|prefix|location|omit|production|dry_run|allow_scripts)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !outer.test(name)));
  console.error('Installing packages…');
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  if (!run('npm', ['ci', ...flags], env)) process.exit(1);
}
