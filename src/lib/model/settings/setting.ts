// A setting is declared once. Its XML, form, checks and reference entry all come from the declaration.
import { emptyCondition, type Condition } from '$lib/data/condition';
import type { Field } from '$lib/data/field';

export interface SettingInfo {
  readonly label: string;
  readonly help?: string;
  /** Folded away in the form. */
  readonly advanced?: boolean;
  /** Kept in the file but not shown, because it has no bearing on a result here. */
  readonly hidden?: boolean;
  /** Applies only while each of these sibling settings has the value, or one of the values, given. */
  readonly when?: Readonly<Record<string, string | boolean | readonly string[]>>;
  /** Paths that older files use. */
  readonly formerly?: readonly string[];
  /** For metadata injection. Absent means the element's name, and false that there is none. */
  readonly injectionKey?: string | false;
  /** Why any value but the absent one stops the run. */
  readonly unsupported?: string;
}

interface Defaults<T> {
  /** The value in a new transform. */
  readonly initial: T;
  /** The value when the file has no such element. */
  readonly absent: T;
}

/** What a piece of text stands for. It picks the control in the form, and tells renaming what to follow. */
export type TextRole =
  | 'input-field'
  | 'new-field'
  | 'file'
  | 'output-file'
  | 'folder'
  /** A file or a folder. */
  | 'path'
  | 'date-or-number-mask'
  | 'encoding'
  | 'multiline'
  /** A script, formula or expression. `of` is its language, one of those in editor/forms/code/languages.ts. */
  | 'code'
  | 'metadata'
  | 'secret'
  /** Of a database. Where a form has several connections, `of` is the setting that names this one's. */
  | 'schema'
  | 'table'
  /** `of` is the setting that names its table, where a form has several. */
  | 'column'
  /** Names another transform, with or without a hop between the two. */
  | 'transform'
  /** A port: names the transform that this one reads apart from its main input. */
  | 'info'
  /** A port: names a transform that gets some of the rows. */
  | 'target';

interface TextDetails {
  readonly role?: TextRole;
  /**
   * For an input field: the `info` setting whose stream has it. For metadata: its type, such as `unit-test`.
   * For a file that is run: `pipeline` or `workflow`.
   */
  readonly of?: string;
  /** For a port: the word or two that label its hop, where `label` is too long for that. */
  readonly port?: string;
  /** Whether `${variables}` are replaced before the transform sees it. */
  readonly variables?: boolean;
  /** A run stops when it is empty. */
  readonly required?: boolean;
  /** It takes a whole line of the form. */
  readonly wide?: boolean;
  readonly suggestions?: readonly string[];
}

interface ChoiceDetails<Code extends string> {
  /** Code to label. A file may spell a code in any case. */
  readonly options: Readonly<Record<Code, string>>;
  /** Older spellings, in lower case. The empty one is for an element that is there but blank. */
  readonly aliases?: Readonly<Record<string, NoInfer<Code>>>;
}

interface TableDetails<Columns extends Schema> {
  readonly columns: Columns;
  /** For a table whose rows are each one table of cells: the sibling table whose `name`s head those cells. */
  readonly cellsNamedBy?: string;
  /** The sibling table of scripts, in its column `text`, whose variables Get variables lists here. */
  readonly variablesOf?: string;
  /** Where older files have `<row0>`, `<row1>` and so on, and their count. */
  readonly formerlyNumbered?: { readonly row: string; readonly count?: string };
  /** Whether one element may hold the cells of several rows, as at each former path it does. */
  readonly flattens?: boolean;
  /** It is a table of files (transforms/files/file-table.ts), which a remote run takes along. */
  readonly listsFiles?: boolean;
  /** For a table of ports: the label of the one that adds a row. */
  readonly newPort?: string;
  /** Makes a row for an incoming field, which gives the form a Get fields button. */
  rowForField?(field: Field): Partial<SettingsOf<NoInfer<Columns>>>;
}

interface SettingOf<Kind extends string, T> extends SettingInfo, Defaults<T> {
  readonly kind: Kind;
  /** The path of its element. The last step of a table's path repeats; the empty path is a row's own text. */
  readonly key: string;
}

export interface TextSetting extends SettingOf<'text', string>, TextDetails {}
export type IntegerSetting = SettingOf<'integer', number>;
export type FlagSetting = SettingOf<'flag', boolean>;
export interface ChoiceSetting<Code extends string = string>
  extends SettingOf<'choice', Code>, ChoiceDetails<Code> {}
export type ConditionSetting = SettingOf<'condition', Condition>;
export interface TableSetting<Columns extends Schema = Schema>
  extends SettingOf<'table', SettingsOf<Columns>[]>, TableDetails<Columns> {}

export type Setting =
  TextSetting | IntegerSetting | FlagSetting | ChoiceSetting | ConditionSetting | TableSetting;

export interface Schema {
  readonly [name: string]: Setting;
}

/** The values of some schema. */
export type Settings = Record<string, unknown>;

export type SettingsOf<S extends Schema> = string extends keyof S
  ? Settings
  : { -readonly [Name in keyof S]: S[Name]['absent'] };

type Options<T> = SettingInfo & Partial<Defaults<T>>;

function withDefaults<T, O extends Options<T>>(options: O, absent: T): O & Defaults<T> {
  return { absent, initial: options.absent ?? absent, ...options };
}

export function text(key: string, options: Options<string> & TextDetails): TextSetting {
  return { kind: 'text', key, ...withDefaults(options, '') };
}

export function integer(key: string, options: Options<number>): IntegerSetting {
  return { kind: 'integer', key, ...withDefaults(options, 0) };
}

export function flag(key: string, options: Options<boolean>): FlagSetting {
  return { kind: 'flag', key, ...withDefaults(options, false) };
}

/** When absent from the file it is the first option, unless told otherwise. */
export function choice<Code extends string>(
  key: string,
  options: Options<NoInfer<Code>> & ChoiceDetails<Code>,
): ChoiceSetting<Code> {
  return { kind: 'choice', key, ...withDefaults(options, Object.keys(options.options)[0] as Code) };
}

export function condition(key: string, options: SettingInfo): ConditionSetting {
  return { kind: 'condition', key, ...withDefaults(options, emptyCondition()) };
}

export function table<Columns extends Schema>(
  key: string,
  options: SettingInfo & TableDetails<Columns>,
): TableSetting<Columns> {
  return { kind: 'table', key, initial: [], absent: [], ...options };
}

/** Options whose labels are their codes. */
export function optionsOf<Code extends string>(codes: readonly Code[]): Record<Code, string> {
  return Object.fromEntries(codes.map((code) => [code, code])) as unknown as Record<Code, string>;
}
