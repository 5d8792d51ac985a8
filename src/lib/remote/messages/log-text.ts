// Hop Server sends its log as text, from which the lines' parts are recovered.
import type { LogLine } from '$lib/engine/log';
import { parseHopDate } from './dates';

const STAMP_LENGTH = 'yyyy/MM/dd HH:mm:ss - '.length;
const SEPARATOR = ' - ';
const ERROR_MARK = 'ERROR: ';
const STACK_FRAME = /^\s+(at |\.\.\. \d+ more)/;
const EXCEPTION_NAME = /^(Caused by: )?([a-z]\w*\.)+\w*(Exception|Error):? ?/;
const REASONS_KEPT = 4;

/** `nodes` names the flow's transforms or actions, which may hold the separator themselves. */
export function parseLogText(text: string, nodes: readonly string[]): LogLine[] {
  const lines: LogLine[] = [];
  for (const written of text.replace(/\r?\n$/, '').split(/\r?\n/)) {
    const line = parseLine(written, nodes);
    const last = lines.at(-1);
    if (last && (!line || continuesError(last, line)))
      lines[lines.length - 1] = { ...last, message: `${last.message}\n${line?.message ?? written}` };
    else if (line) lines.push(line);
    else if (written)
      lines.push({ time: Date.now(), level: 'Basic', subject: 'HopServer', message: written });
  }
  return lines;
}

function parseLine(written: string, nodes: readonly string[]): LogLine | undefined {
  const time = parseHopDate(written);
  if (time === undefined) return undefined;
  const rest = written.slice(STAMP_LENGTH);
  const node = nodes
    .filter((name) => rest.startsWith(name) && /^(\.\d+)? - /.test(rest.slice(name.length)))
    .sort((a, b) => b.length - a.length)[0];
  const end = rest.indexOf(SEPARATOR, node?.length ?? 0);
  if (end < 0) return undefined;
  const message = rest.slice(end + SEPARATOR.length);
  const isError = message.startsWith(ERROR_MARK);
  return {
    time,
    level: isError ? 'Error' : 'Basic',
    subject: rest.slice(0, end),
    node,
    message: isError ? message.slice(ERROR_MARK.length) : message,
  };
}

// Only the first line of an error is marked.
function continuesError(error: LogLine, next: LogLine): boolean {
  const sameSpeech = error.subject === next.subject && error.time === next.time;
  return (
    error.level === 'Error' &&
    next.level !== 'Error' &&
    sameSpeech &&
    !/^(Finished|Starting) (processing|action)/.test(next.message)
  );
}

/** Java's account of an error, without its stack frames and class names. */
export function plainReason(account: string): string {
  const sentences = account
    .split('\n')
    .filter((line) => !STACK_FRAME.test(line))
    .map((line) => line.replace(EXCEPTION_NAME, '').trim());
  return [...new Set(sentences)].filter(Boolean).slice(0, REASONS_KEPT).join(' · ');
}
