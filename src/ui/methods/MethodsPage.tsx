import { useState, type ReactNode } from 'react';
import { quoted } from '../../common/words.ts';
import { choiceOf, SPIRAL_EXPERIMENT } from '../../experiment/experiment.ts';
import { encodeLink } from '../../experiment/link.ts';
import { FAMILIES, type Method } from '../../models/method.ts';
import { METHODS } from '../../models/registry.ts';
import { Headings } from '../controls/Headings.tsx';
import { Name } from '../controls/Name.tsx';
import { useStudio } from '../state/store.ts';
import { useTitle } from '../use-title.ts';
import { GUIDES } from './guides.ts';
import { figuresOf, sectionOf } from './manual.ts';

function trialLink({ id, data }: Method): string {
  const setting =
    data === 'series'
      ? {
          data: { kind: 'example', id: id.startsWith('p-') ? 'waves' : 'tides' } as const,
          mask: { id: 'point', options: {} },
        }
      : {};
  const ids = new Set([id, data === 'series' ? 'interpolate' : 'mice-cart']);
  return encodeLink({ ...SPIRAL_EXPERIMENT, ...setting, methods: [...ids].map(choiceOf) });
}

function Article({ method }: { method: Method }): ReactNode {
  const { id, family, summary, paper, draws } = method;
  const { idea, use, cost, sections = [], study } = GUIDES[id];
  const figures = figuresOf(id, study);
  return (
    <main className="page stack reading">
      <p className="hint">
        <a href="#/methods">Methods</a> · {FAMILIES[family]}
      </p>
      <h2>
        <Name id={id} />
      </h2>
      <p className="lead">{summary}</p>
      <p>{idea}</p>
      <dl className="card facts-list">
        <dt>Use it</dt>
        <dd>{use}</dd>
        <dt>Cost</dt>
        <dd>{cost}</dd>
        <dt>Draws</dt>
        <dd>
          {draws
            ? 'They vary, so estimates can be pooled over them.'
            : 'They are all the same, so intervals from its table are too narrow.'}
        </dd>
        <dt>Source</dt>
        <dd>{paper ?? 'Common practice, or our own design.'}</dd>
      </dl>
      <a className="button primary" href={trialLink(method)}>
        Try it in the studio
      </a>
      <h3>Details, and where ours departs</h3>
      {sections.length === 0 && <p>There is nothing more to it.</p>}
      {sections.map((reference) => (
        <div
          key={reference}
          className="manual stack"
          dangerouslySetInnerHTML={{ __html: sectionOf(reference) }}
        />
      ))}
      <h3>Reproduced figures</h3>
      {figures.length === 0 ? (
        <p>We reproduce no published figure for it.</p>
      ) : (
        <div className="card scrolls" tabIndex={0} role="group" aria-label="Reproduced figures">
          <table className="figures">
            <Headings names={['Figure', 'Paper', 'Ours', 'Baseline', 'Preset']} />
            <tbody>
              {figures.map(([figure, ...cells], k) => (
                <tr key={k}>
                  <th scope="row" className="wraps">
                    {figure}
                  </th>
                  {cells.map((cell, j) => (
                    <td key={j}>{cell}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </main>
  );
}

function Catalogue({ unknown }: { unknown: string }): ReactNode {
  const [query, setQuery] = useState('');
  const matches = METHODS.filter(({ id, summary, paper }) =>
    `${id} ${summary} ${paper} ${GUIDES[id].use}`
      .toLowerCase()
      .includes(query.trim().toLowerCase()),
  );
  return (
    <main className="page stack reading">
      <h2>Methods</h2>
      <p className="lead">
        If in doubt, let <a href="#/methods/auto">auto</a> choose. The rest are here to be compared,
        and understood.
      </p>
      {unknown && (
        <p className="problem" role="alert">
          There is no method {quoted(unknown)}.
        </p>
      )}
      <input
        type="search"
        aria-label="Search the methods"
        placeholder="Search by name, author or use"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      {matches.length === 0 && <p className="placeholder">No method matches.</p>}
      {Object.entries(FAMILIES).map(([family, label]) => {
        const members = matches.filter((method) => method.family === family);
        return (
          members.length > 0 && (
            <section key={family} className="stack">
              <h3>{label}</h3>
              <ul className="contents">
                {members.map(({ id, summary }) => (
                  <li key={id}>
                    <a className="card" href={`#/methods/${id}`}>
                      <strong>
                        <Name id={id} />
                      </strong>
                      <span>{summary}</span>
                    </a>
                  </li>
                ))}
              </ul>
            </section>
          )
        );
      })}
    </main>
  );
}

export default function MethodsPage(): ReactNode {
  const [id] = useStudio((state) => state.route).split('?');
  const method = METHODS.find((each) => each.id === id);
  useTitle(method?.id ?? 'Methods');
  return method ? <Article method={method} /> : <Catalogue unknown={id} />;
}
