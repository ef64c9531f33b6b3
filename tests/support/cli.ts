import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

/** Runs the built command line. */
export const lacuna = (args, input) =>
  spawnSync(process.execPath, ['bin/lacuna.js', ...args], { encoding: 'utf8', input });

export function json(args) {
  const { status, stdout, stderr } = lacuna([...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}
