// Completion, and the marking of faults, in CodeMirror.
import { UserError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { CodeError } from '$lib/formats/script/code-error';
import { hasVariables } from '$lib/transforms/scripting/calculations';
import { ifNotIn, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { linter, type Diagnostic } from '@codemirror/lint';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Help, Language } from './languages';

function complete(context: CompletionContext, help: Help, fields: readonly Field[]): CompletionResult | null {
  const bracket = help.mention('') === '[]' ? context.matchBefore(/\[[^\]]*/) : null;
  const word = bracket ?? context.matchBefore(/[\w$\u00c0-\uffff]*/)!;
  const owner = /([\w$.]*)\.$/.exec(context.state.sliceDoc(Math.max(0, word.from - 200), word.from))?.[1];
  if (owner !== undefined && !/^\d+$/.test(owner)) return { from: word.from, options: help.words(owner) };
  if (/^(\d|$)/.test(word.text) && !context.explicit) return null;
  // The closing bracket was put in along with the opening one.
  const isClosed = !!bracket && context.state.sliceDoc(context.pos, context.pos + 1) === ']';
  const options = fields.map(({ name, type }) => ({
    label: name,
    detail: type,
    type: 'variable',
    boost: 10,
    apply(view: EditorView, _: unknown, __: number, to: number): void {
      const insert = help.mention(name);
      view.dispatch({
        changes: { from: word.from, to: to + Number(isClosed), insert },
        selection: { anchor: word.from + insert.length },
      });
    },
  }));
  return bracket
    ? { from: word.from + 1, options }
    : { from: word.from, options: [...options, ...help.words()] };
}

function faultsIn(text: string, help: Help, fields: readonly Field[]): Diagnostic[] {
  try {
    if (text.trim()) help.check(text, fields);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    // An unknown field may be one that an earlier row makes, which the form itself checks.
    if (!(error instanceof CodeError)) return [];
    const from = Math.min(error.position, text.trimEnd().length - 1);
    const to = from + (/^[\w.]+/.exec(text.slice(from))?.[0].length ?? 1);
    return [{ from, to, severity: 'error', message: error.message }];
  }
  return [];
}

export async function assistance(
  language: Language,
  fields: () => readonly Field[],
  onfault: (message?: string) => void,
): Promise<Extension> {
  const help = await language.load();
  const autocomplete = ifNotIn(
    ['String', 'string', 'StringLiteral', 'LineComment', 'BlockComment'],
    (context) => complete(context, help, fields()),
  );
  const lint = ({ state }: EditorView): Diagnostic[] => {
    const text = state.doc.toString();
    const faults = !language.isProgram && hasVariables(text) ? [] : faultsIn(text, help, fields());
    onfault(faults[0]?.message);
    return faults;
  };
  return [
    EditorState.languageData.of(() => [{ autocomplete }]),
    linter(lint, { delay: 400 }),
    language.isProgram ? [] : EditorView.lineWrapping,
  ];
}
