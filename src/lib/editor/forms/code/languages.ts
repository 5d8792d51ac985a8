// What the editor knows of each language that a `code` setting can be in. All of it is loaded on first use.
import type { Field } from '$lib/data/field';
import { Variables } from '$lib/engine/variables';
import type { Setting, TableSetting } from '$lib/model/settings/setting';
import type { Completion } from '@codemirror/autocomplete';

export interface Help {
  /** What can be written anywhere, or with `owner`, after that name and a dot. */
  words(owner?: string): readonly Completion[];
  /** How a field is written. */
  mention(name: string): string;
  /** Throws `CodeError`. */
  check(text: string, fields: readonly Field[]): void;
}

export interface Language {
  readonly syntax: string;
  /** Many lines long, and so given a tab and not a table's cell. */
  readonly isProgram: boolean;
  load(): Promise<Help>;
}

const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);

async function scriptHelp(own: Record<string, unknown>, check: Help['check']): Promise<Help> {
  const [{ idleBridge }, { javaGlobals }] = await Promise.all([
    import('$lib/formats/script/program'),
    import('$lib/formats/script/guest/java'),
  ]);
  const { java } = javaGlobals(idleBridge);
  const membersAt = (path: string[]): Record<string, unknown> =>
    path.reduce((part, step) => Object(Object.hasOwn(part, step) ? part[step] : {}), {
      ...own,
      java,
    } as Record<string, unknown>);
  return {
    check,
    mention: (name) => (isIdentifier(name) ? name : `this[${JSON.stringify(name)}]`),
    words: (owner) =>
      Object.entries(membersAt(owner?.split('.') ?? [])).map(([label, value]) => ({
        label,
        type: typeof value === 'function' ? 'function' : 'constant',
      })),
  };
}

function transformScript(dialect: 'javascript' | 'script'): Language {
  return {
    syntax: 'javascript',
    isProgram: true,
    async load() {
      const { compileScripts, globalsOf, statusNameOf } =
        await import('$lib/transforms/scripting/js/scripts');
      return scriptHelp({ ...globalsOf(dialect), [statusNameOf(dialect)]: 0 }, (text, fields) =>
        compileScripts(dialect, [{ name: '', text }], fields),
      );
    },
  };
}

const LANGUAGES: Readonly<Record<string, Language>> = {
  javascript: transformScript('javascript'),
  script: transformScript('script'),
  'action-script': {
    syntax: 'javascript',
    isProgram: true,
    async load() {
      const { actionScriptGlobals, compileActionScript } =
        await import('$lib/actions/scripting/javascript-run');
      return scriptHelp(actionScriptGlobals(), compileActionScript);
    },
  },
  formula: {
    syntax: 'formula',
    isProgram: false,
    async load() {
      const { checkFormula, SHEET_FUNCTIONS } = await import('$lib/transforms/scripting/spreadsheet/compile');
      const words = Object.entries(SHEET_FUNCTIONS).map(([label, { parameters }]) => ({
        label,
        apply: `${label}(`,
        detail: `(${parameters})`,
        type: 'function',
      }));
      return { words: () => words, mention: (name) => `[${name}]`, check: checkFormula };
    },
  },
  java: {
    syntax: 'java',
    isProgram: false,
    async load() {
      const [{ CLASS_NAMES, classNamed, membersOf }, { CLASS_OF, compileJava }] = await Promise.all([
        import('$lib/transforms/scripting/java/classes'),
        import('$lib/transforms/scripting/java/compile'),
      ]);
      return {
        mention: (name) => name,
        check: (text, fields) => compileJava(text, fields, new Variables()),
        words(owner) {
          if (owner === undefined) return CLASS_NAMES.map((label) => ({ label, type: 'class' }));
          const type = classNamed(owner);
          const members = type ? membersOf(type) : ['Number', ...Object.values(CLASS_OF)].flatMap(membersOf);
          return members
            .filter(({ name, isStatic }) => name !== 'new' && isStatic === !!type)
            .map(({ name, parameters }) => ({
              label: name,
              detail: parameters && `(${parameters.join(', ').replaceAll('?', '')})`,
              type: 'method',
            }));
        },
      };
    },
  },
  'java-class': {
    syntax: 'java',
    isProgram: true,
    load: async () => ({ words: () => [], mention: (name) => name, check() {} }),
  },
};

export function languageOf(setting: Setting): Language | undefined {
  return setting.kind === 'text' && setting.role === 'code' ? LANGUAGES[setting.of ?? ''] : undefined;
}

/** The column of a table that holds a whole program, if any does. */
export function programColumn({ columns }: TableSetting): string | undefined {
  return Object.keys(columns).find((key) => languageOf(columns[key])?.isProgram);
}
