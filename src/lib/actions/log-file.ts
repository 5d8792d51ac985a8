// An action's own log file.
import { encodeUtf8 } from '$lib/data/utf8';
import { formatLogLine, formatLogTime, type LogSink } from '$lib/engine/log';
import { folderOf } from '$lib/engine/paths';
import { logLevelSetting } from '$lib/engine/plugin/log-level-setting';
import { mergeFiles, type Result } from '$lib/engine/result';
import { writeWholeFile } from '$lib/engine/whole-files';
import { flag, text, type SettingsOf } from '$lib/model/settings/setting';
import type { AnyContext } from './outcomes';

const shown = { advanced: true, when: { hasLogFile: true } };

export const logFileSettings = {
  hasLogFile: flag('set_logfile', { label: 'Write a log file', advanced: true }),
  logFile: text('logfile', {
    label: 'Log file',
    role: 'output-file',
    variables: true,
    required: true,
    ...shown,
  }),
  logExtension: text('logext', { label: 'Extension', variables: true, ...shown }),
  logLevel: logLevelSetting(shown),
  appendLog: flag('set_append_logfile', { label: 'Append to it', ...shown }),
  dateInLogName: flag('add_date', { label: 'Put the date in its name', ...shown }),
  timeInLogName: flag('add_time', { label: 'Put the time in its name', ...shown }),
};

type Naming = Pick<
  SettingsOf<typeof logFileSettings>,
  'logFile' | 'logExtension' | 'dateInLogName' | 'timeInLogName'
>;

export function logFileName(
  { logFile, logExtension, dateInLogName, timeInLogName }: Naming,
  suffix = '',
): string {
  const [date, time] = formatLogTime(Date.now()).replace(/[/:]/g, '').split(' ');
  return (
    logFile +
    (dateInLogName ? `_${date}` : '') +
    (timeInLogName ? `_${time}` : '') +
    suffix +
    (logExtension && `.${logExtension}`)
  );
}

export interface LogFile {
  readonly path: string;
  readonly appends: boolean;
  readonly makesFolder?: boolean;
  readonly flushMilliseconds?: number;
}

/** Writes what `work` gives to the sink, and adds the file to its result. */
export async function withLogFile<R extends Result>(
  { files, name }: AnyContext,
  file: LogFile,
  work: (sink: LogSink) => Promise<R>,
): Promise<R> {
  const path = files.resolve(file.path);
  if (file.makesFolder) await files.makeFolder(folderOf(path));
  // Made now, so that a path that cannot be written stops the action before its work.
  await writeWholeFile(files, path, new Uint8Array(), file.appends);
  let waiting = '';
  let written = Promise.resolve();
  const flush = (): Promise<void> => {
    const bytes = encodeUtf8(waiting);
    waiting = '';
    return (written = written.then(() => writeWholeFile(files, path, bytes, true)));
  };
  const timer = setInterval(() => waiting && flush().catch(() => {}), file.flushMilliseconds ?? 1000);
  try {
    const result = await work((line) => (waiting += `${formatLogLine(line)}\n`));
    return { ...result, files: mergeFiles(result.files, [{ path, kind: 'log', origin: name }]) };
  } finally {
    clearInterval(timer);
    await flush();
  }
}
