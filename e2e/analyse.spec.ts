import { readFileSync } from 'node:fs';
import { expect, test } from './studio.ts';

test('airquality goes from a drop to a pooled regression beside the complete cases', async ({
  studio,
}) => {
  const { page } = studio;
  await studio.open();
  await studio.settled();
  await studio.load('airquality.csv', readFileSync('public/datasets/airquality.csv'));
  await studio.run();
  await studio.tab('Analyse');
  const estimates = page.getByRole('region', { name: 'Pooled estimates' });
  await expect(estimates).toContainText('The mean of "Ozone". 153 rows, 5 draws');

  await studio.button('Temp').click();
  await expect(page.getByLabel('Formula')).toHaveValue('Ozone ~ Temp');
  const slope = estimates.getByRole('row', { name: /^Temp/ }).getByRole('cell').first();
  await expect(slope).toHaveText(/^2\.\d+$/);
  await expect(
    page.getByRole('img', { name: 'Temp, by each method' }).locator('.point'),
  ).toHaveCount(5);
  await estimates.getByLabel('From').selectOption('complete cases');
  await expect(slope).toHaveText('2.429');
  await estimates.getByLabel('From').selectOption('mean');
  await expect(estimates).toContainText('too narrow');

  await page.getByLabel('Formula').fill('Ozone ~ Tmp');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('The formula names "Tmp"');
});
