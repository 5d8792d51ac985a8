// Small rules that those of steps and of job entries are made of.
import type { Rule } from './calls';

/** Gives elements new names, by their paths. */
export function renaming(names: Readonly<Record<string, string>>): Rule {
  return (node) => Object.entries(names).forEach(([path, name]) => node.rename(path, name));
}

export function recoding(path: string, change: (text: string) => string): Rule {
  return (node) => node.all(path).forEach((element) => (element.text = change(element.text)));
}

export function defaulting(path: string, text: string): Rule {
  return (node) => node.set(path, node.get(path) || text);
}

/** A switch that Hop does not have. */
export function lacking(path: string, message: string): Rule {
  return (node, { tell }) => node.isOn(path) && tell(message);
}

export function scoping(path: string): Rule {
  return recoding(path, (scope) => scope.replace(/_JOB$/, '_WORKFLOW'));
}

const SCRIPT_NAMES: Readonly<Record<string, string>> = {
  trans_Status: 'pipeline_Status',
  SKIP_TRANSFORMATION: 'SKIP_PIPELINE',
  ABORT_TRANSFORMATION: 'ABORT_PIPELINE',
  ERROR_TRANSFORMATION: 'ERROR_PIPELINE',
  CONTINUE_TRANSFORMATION: 'CONTINUE_PIPELINE',
  _TransformationName_: '_PipelineName_',
  _step_: '_transform_',
  _entry_: '_action_',
  parent_job: 'parent_workflow',
};
const SCRIPT_WORD = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\w$]+/g;

export function scripting(path: string): Rule {
  const rename = recoding(path, (script) =>
    script.replace(SCRIPT_WORD, (word) => (Object.hasOwn(SCRIPT_NAMES, word) ? SCRIPT_NAMES[word] : word)),
  );
  return (node, context) => {
    rename(node, context);
    if (node.all(path).some(({ text }) => /\borg\.pentaho\./.test(text)))
      context.tell("Its script uses Kettle's Java classes (org.pentaho).");
  };
}

/** By Kettle's type id. */
export type Conversions = Readonly<
  Record<string, { readonly type?: string; readonly rules?: readonly Rule[] }>
>;
