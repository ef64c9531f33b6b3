import { listed, quoted } from '../../common/words.ts';
import type { Scale } from '../../math/statistics.ts';
import type { ImputeContext, Imputer } from '../imputer.ts';
import { trainedAfresh } from '../neural/weight-keeper.ts';
import { withNewRows } from './new-rows.ts';
import { seriesImputer, type SeriesImputation, type SeriesStyle } from './series-imputer.ts';
import { interpolatedChannels, type Series } from './series.ts';

function rescaled(values: Float64Array, from: Scale, to: Scale): Float64Array {
  return values.map((value) => (from.centre + from.spread * value - to.centre) / to.spread);
}

/** The old and new rows together, with the fit's channels and scales. Only the new rows are wanted. */
function asFitted(joined: Series, fitted: Series, firstNewRow: number): Series {
  const channels = fitted.channels.map((channel) => {
    const own = joined.channels.find(({ name }) => name === channel.name);
    if (!own)
      return {
        ...channel,
        values: joined.times.map(() => NaN),
        wanted: new Uint8Array(joined.times.length),
      };
    const wanted = own.wanted.map((flag, step) => (own.rows[step] >= firstNewRow ? flag : 0));
    return {
      ...own,
      scale: channel.scale,
      values: rescaled(own.values, own.scale, channel.scale),
      wanted,
    };
  });
  return { ...joined, channels, spacing: fitted.spacing };
}

/** As `seriesImputer`, for a network. To fill new rows, it gets its fit's series, with the one to fill as `asked`. */
export function seriesNetwork<Options>(
  impute: (series: Series, options: Options, context: ImputeContext) => Promise<SeriesImputation>,
  style: SeriesStyle = {},
): Imputer<Options> {
  const onNewRows = withNewRows<Options>(async (joined, options, context, fitted, firstNewRow) => {
    const network =
      context.network ?? (await trainedAfresh(context, (own) => impute(fitted, options, own)));
    const asked = asFitted(joined, fitted, firstNewRow);
    const { draws, engine } = await impute({ ...fitted, asked }, options, { ...context, network });
    const places = joined.channels.map((channel) =>
      fitted.channels.findIndex(({ name }) => name === channel.name),
    );
    const unknown = joined.channels.filter(({ wanted }, n) => places[n] < 0 && wanted.includes(1));
    if (unknown.length > 0)
      context.notice(
        `Interpolated, because the network never saw them vary: ${listed(unknown.map(({ name }) => quoted(name)))}.`,
      );
    const lines = interpolatedChannels(joined);
    const inOwnScales = (drawn: Float64Array[]): Float64Array[] =>
      places.map((place, n) =>
        place < 0
          ? lines[n]
          : rescaled(drawn[place], fitted.channels[place].scale, joined.channels[n].scale),
      );
    return { engine, draws: Array.from(draws, inOwnScales) };
  }, style);
  return (table, options, context) =>
    (context.newRows ? onNewRows : seriesImputer(impute, style))(table, options, context);
}
