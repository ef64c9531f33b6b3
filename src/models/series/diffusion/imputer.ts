import { LacunaError } from '../../../common/errors.ts';
import type { ImputeContext, Imputer } from '../../imputer.ts';
import { type SeriesImputation } from '../series-imputer.ts';
import { seriesNetwork } from '../series-network.ts';
import { Windows } from '../windows.ts';

/** Hands a diffusion its windows: of the series itself, or of what the smoother gets wrong. */
export function diffusionImputer<Options extends { window: number; start: string }>(
  impute: (windows: Windows, options: Options, context: ImputeContext) => Promise<SeriesImputation>,
): Imputer<Options> {
  return seriesNetwork<Options>(async (series, options, context) => {
    if (options.start === 'noise')
      return impute(new Windows(series, options.window), options, context);
    if (context.newRows)
      throw new LacunaError(
        'bad-option',
        'A diffusion that starts from the smoother cannot fill new rows. The smoother itself can.',
      );
    const { ErrorWindows } = await import('../smoother/error-windows.ts');
    context.notice(
      'It started from the smoother, which the paper does not. Judge it beside the smoother alone.',
    );
    const result = await impute(
      new ErrorWindows(series, options.window, context),
      options,
      context,
    );
    return { ...result, variant: 'from the smoother' };
  });
}
