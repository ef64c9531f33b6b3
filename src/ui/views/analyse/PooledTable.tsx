import type { ReactNode } from 'react';
import type { Analysis } from '../../../analysis/pooling/analyse.ts';
import { formatEstimate, formatP } from '../../../common/format.ts';
import { percent } from '../../../common/words.ts';
import { Headings } from '../../controls/Headings.tsx';

export function PooledTable({
  analysis: { terms, tests, plf },
  pooled,
}: {
  analysis: Analysis;
  pooled: boolean;
}): ReactNode {
  return (
    <>
      <div className="scrolls" tabIndex={0}>
        <table className="figures" aria-label="Estimates">
          <Headings
            names={[
              'Term',
              'Estimate',
              'Standard error',
              '95% interval',
              'df',
              'p',
              'Missing information',
            ]}
          />
          <tbody>
            {terms.map(({ term, estimate, se, lower, upper, df, p, fmi }) => (
              <tr key={term}>
                <th scope="row">{term}</th>
                <td className="best">{formatEstimate(estimate)}</td>
                <td>{formatEstimate(se)}</td>
                <td>
                  {formatEstimate(lower)} to {formatEstimate(upper)}
                </td>
                <td>{df.toFixed(1)}</td>
                <td>{formatP(p)}</td>
                <td>{pooled ? percent(fmi) : '–'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {plf && (
        <p className="hint">
          With the PLF correction for few donors, the interval is{' '}
          {plf.map(formatEstimate).join(' to ')}.
        </p>
      )}
      {tests.length > 0 && (
        <div className="scrolls" tabIndex={0}>
          <table className="figures" aria-label="Joint tests">
            <Headings names={['Tested together', 'Wald p', 'Likelihood-ratio p', 'χ² p']} />
            <tbody>
              {tests.map(({ terms: tested, wald, likelihoodRatio, chiSquare }) => (
                <tr key={tested}>
                  <th scope="row">{tested}</th>
                  {[wald, likelihoodRatio, chiSquare].map((test, k) => (
                    <td key={k}>{test ? formatP(test.p) : '–'}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}
