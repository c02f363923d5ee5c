// SystemRDL's Verilog-style preprocessor: includes, conditions and macros without arguments.
import { withPlace } from '../../../errors';
import { badImport, checkDepth, type Source } from '../source';
import { Cursor, tokenise, type Token } from '../tokens';

/** Gives the text of a file, named as from the folder of the imported one. */
export type ReadInclude = (path: string) => string;

export function preprocess(text: string, source: Source, readInclude?: ReadInclude): Token[] {
  const output: Token[] = [];
  const macros = new Map<string, Token[]>();

  function include(content: string, path: string, depth: number): void {
    if (path) source.spend(1000 + content.length / 8);
    const placeOf = (line: number): string => `line ${line}${path && ` of ${path}`}`;
    expand(tokenise(content.replace(/\r\n?/g, '\n'), placeOf), path, depth);
  }

  function expand(tokens: Token[], path: string, depth: number): void {
    source.spend(tokens.length + 1);
    const cursor = new Cursor(tokens);
    const conditions: { isOn: boolean; isSettled: boolean }[] = [];
    while (cursor.peek().type !== 'end') {
      const token = cursor.next();
      const { text: directive, place, line } = token;
      const open = conditions.at(-1);
      const isOn = open?.isOn ?? true;
      if (token.type !== 'directive') {
        if (isOn) output.push(token);
      } else if (directive === '`ifdef' || directive === '`ifndef') {
        const holds = macros.has(cursor.name()) === (directive === '`ifdef');
        conditions.push({ isOn: isOn && holds, isSettled: !isOn || holds });
      } else if (open && (directive === '`else' || directive === '`elsif')) {
        open.isOn = (directive === '`else' || macros.has(cursor.name())) && !open.isSettled;
        open.isSettled ||= open.isOn;
      } else if (open && directive === '`endif') {
        conditions.pop();
      } else if (!isOn) {
        continue;
      } else if (directive === '`define') {
        const name = cursor.name();
        const body: Token[] = [];
        while (cursor.peek().line === line && cursor.peek().type !== 'end')
          body.push(cursor.next());
        macros.set(name, body);
      } else if (directive === '`undef') {
        macros.delete(cursor.name());
      } else if (directive === '`include' && readInclude && cursor.peek().type === 'string') {
        checkDepth(depth, `${place}: an include`);
        const named = cursor.next().text.slice(1, -1);
        const folder = /^([a-z]:)?[/\\]/i.test(named)
          ? ''
          : path.slice(0, path.lastIndexOf('/') + 1);
        const content = withPlace(place, () => readInclude(folder + named));
        include(content, folder + named, depth + 1);
      } else {
        const body = macros.get(directive.slice(1));
        if (!body || cursor.peek().text === '(') {
          const problem = body ? 'a macro with arguments' : 'no defined macro or known directive';
          throw badImport(`${place}: ${directive} is ${problem}; import the preprocessed file`);
        }
        checkDepth(depth, `${place}: ${directive}`);
        expand(body, path, depth + 1);
      }
    }
    if (conditions.length) throw cursor.unexpected('`endif');
  }

  include(text, '', 0);
  return output;
}
