/** Markup that is safe to insert. Plain strings are escaped on their way in. */
export class Markup {
  constructor(readonly source: string) {}
}

type Insertion = Markup | string | number | false | undefined | readonly Insertion[];

/** A template tag for HTML and SVG, so that users' text stays text without anyone remembering. */
export function markup(parts: TemplateStringsArray, ...insertions: Insertion[]): Markup {
  return new Markup(parts.map((part, index) => part + render(insertions[index])).join(''));
}

function render(insertion: Insertion): string {
  if (insertion === undefined || insertion === false) return '';
  if (insertion instanceof Markup) return insertion.source;
  if (typeof insertion === 'object') return insertion.map(render).join('');
  return String(insertion)
    .replace(/[^\P{Cc}\n\t]/gu, ' ')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
