// The Methods page quotes the manual, so that each departure and figure is written once.
import { Marked } from 'marked';

const PAGES = import.meta.glob<string>(
  '../../../docs/{methods,joint-models,autoencoders,attention-methods,language-models,series-methods,choosing,reproductions}.md',
  { query: '?raw', import: 'default', eager: true },
);

/** Links between the manual's files lead nowhere here, so they become plain text. */
const markdown = new Marked({
  renderer: {
    link({ tokens }) {
      return this.parser.parseInline(tokens);
    },
  },
});

function pageNamed(name: string): string {
  return PAGES[`../../../docs/${name}.md`] ?? '';
}

/** The text under `page#heading`, up to the next heading, as HTML. It is our own, and holds nothing of the user's. */
export function sectionOf(reference: string): string {
  const [page, heading] = reference.split('#');
  const section = pageNamed(page)
    .split(/^#{1,3} /m)
    .find((text) => text.startsWith(`${heading}\n`));
  return markdown.parse(section?.slice(heading.length) ?? '', { async: false });
}

/** The rows of the table of reproductions that are about a method: its own study's, and those that name it. */
export function figuresOf(id: string, study = id): string[][] {
  return pageNamed('reproductions')
    .split('\n')
    .filter((line) => line.startsWith('| `'))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .filter(([name, figure]) => name === `\`${study}\`` || figure.endsWith(`, ${id}`))
    .map(([, ...cells]) => cells.slice(0, 5));
}
