// How a transform is set up from a data file: for a file dropped on the canvas, for Get fields and for the live look.
import { UserError } from '$lib/data/errors';
import type { Schema, Settings } from '$lib/model/settings/setting';
import { initialSettings } from '$lib/model/settings/values';
import type { FileSystem } from '../host';

export interface GuessQuestion {
  readonly title: string;
  readonly message: string;
  /** Code to label. */
  readonly options: Readonly<Record<string, string>>;
}

/** Gives the code of the answer, or undefined where there is none. */
export type Ask = (question: GuessQuestion) => Promise<string | undefined>;

export interface Feeder {
  readonly type: string;
  readonly name: string;
  readonly settings: Settings;
}

export interface FileGuesser<S = Settings> {
  /** In lower case, with the dot. Among transforms, the longest that fits a name wins. */
  readonly extensions: readonly string[];
  /** The setting that holds the file's path: a text, or a table of files, whose first text column has it. */
  readonly pathSetting: string;
  /** The table that Get fields fills. `fields` unless given. */
  readonly fieldsSetting?: string;
  /** The file to guess from, where it is neither the path nor the first that a table of files finds. */
  firstFile?(files: FileSystem, settings: S): Promise<string | undefined>;
  /** For a reader that takes its file from incoming rows: the chain of transforms that brings it this one. */
  feeders?(path: string, settings: S): readonly Feeder[];
  /**
   * Returns the settings that fit the file, but for its path. With `chosen` it keeps the user's choices, and guesses
   * only the fields. `ask` is absent where nobody can answer.
   */
  guess(files: FileSystem, path: string, chosen?: S, ask?: Ask): Promise<Partial<S>>;
}

/** Thrown by a guess where the transform of this type reads the file better. A drop then makes that one. */
export class NeedsOtherReader extends UserError {
  constructor(
    message: string,
    readonly type: string,
    /** Given where this transform can read it too, if less well. */
    readonly settings?: Settings,
  ) {
    super(message);
  }
}

function pathColumn(columns: Schema): string {
  return Object.keys(columns).find((name) => columns[name].kind === 'text')!;
}

/** The paths that the settings give, blank ones left out. */
export function pathsIn(schema: Schema, { pathSetting }: FileGuesser, values: Settings): string[] {
  const [setting, value] = [schema[pathSetting], values[pathSetting]];
  const paths =
    setting.kind === 'table' ? (value as Settings[]).map((row) => row[pathColumn(setting.columns)]) : [value];
  return (paths as string[]).filter(Boolean);
}

/** The setting that makes it read this file alone. */
export function settingForPath(schema: Schema, { pathSetting }: FileGuesser, path: string): Settings {
  const setting = schema[pathSetting];
  if (setting.kind !== 'table') return { [pathSetting]: path };
  const row = { ...initialSettings(setting.columns), ...(setting.listsFiles && { required: true }) };
  return { [pathSetting]: [{ ...row, [pathColumn(setting.columns)]: path }] };
}
