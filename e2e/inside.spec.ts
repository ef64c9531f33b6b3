import { expect, quickLink, test } from './studio.ts';

test('each method shows its own picture, its chains and its overimputation', async ({ studio }) => {
  const { page } = studio;
  const pictures = {
    'mice-midastouch': '100 studies with ten donors',
    'data-augmentation': '√R̂ falls',
    lcwm: 'The clusters',
    dpnb: 'The clusters',
    mipca: 'Choosing the rank',
  };
  const plot = (name) => page.getByRole('img', { name }).locator('.trace').first();
  const pick = (id) =>
    page.getByRole('tabpanel').getByLabel('Method', { exact: true }).selectOption(id);
  await studio.open(
    quickLink({
      methods: Object.keys(pictures),
    }),
  );
  await studio.settled();

  await studio.tab('Inside a method');
  await expect(plot(/The donors of row/)).toBeAttached();
  for (const [id, title] of Object.entries(pictures)) {
    await pick(id);
    await expect(plot(title)).toBeAttached();
  }

  await studio.tab('Diagnostics');
  await expect(plot('Mean of the fills of x')).toBeAttached();
  await studio.button('Overimpute').click();
  await expect(
    page.getByRole('img', { name: 'Coverage against width' }).locator('.scatterlayer .trace'),
  ).toHaveCount(5);
  await expect(page.getByText(/Over all columns, \d+% hit/)).toBeVisible();
});
