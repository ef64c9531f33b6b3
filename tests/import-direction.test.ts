import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

test.each([
  ['src/models/a/b.ts', "import '../../scores/energy.ts';", true],
  ['src/table/a.ts', "await import('../ui/App.tsx');", true],
  ['src/cli/a.ts', "export * from '../ui/App.tsx';", true],
  ['src/scores/a.ts', "import '../table/table.ts';", false],
])('in %s, the linter judges %s', async (filePath, code, forbidden) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(forbidden ? ['no-restricted-syntax'] : []);
});
