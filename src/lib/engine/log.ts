/** From quietest to loudest. */
export const LOG_LEVELS = ['Nothing', 'Error', 'Minimal', 'Basic', 'Detailed', 'Debug', 'Rowlevel'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** As in Hop, a code that is not known means Basic. */
export function parseLogLevel(code: string): LogLevel {
  const wanted = code.toLowerCase() === 'none' ? 'nothing' : code.toLowerCase();
  return LOG_LEVELS.find((level) => level.toLowerCase() === wanted) ?? 'Basic';
}

export interface LogLine {
  /** Milliseconds from 1970. */
  readonly time: number;
  readonly level: LogLevel;
  /** Who speaks: a pipeline, workflow or action, or a transform copy such as `Sort rows.0`. */
  readonly subject: string;
  /** The transform or action, for going to it from the line. */
  readonly node?: string;
  readonly message: string;
}

export type LogSink = (line: LogLine) => void;

export class Logger {
  constructor(
    readonly sink: LogSink,
    readonly level: LogLevel,
    readonly subject: string,
    private readonly node?: string,
  ) {}

  shows(level: LogLevel): boolean {
    return level !== 'Nothing' && LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(this.level);
  }

  write(level: LogLevel, message: string): void {
    if (this.shows(level))
      this.sink({ time: Date.now(), level, subject: this.subject, node: this.node, message });
  }

  error(message: string): void {
    this.write('Error', message);
  }

  /** Hop has no level for warnings. Minimal shows whenever anything but errors does. */
  warn(message: string): void {
    this.write('Minimal', `WARNING: ${message}`);
  }

  basic(message: string): void {
    this.write('Basic', message);
  }

  detailed(message: string): void {
    this.write('Detailed', message);
  }

  debug(message: string): void {
    this.write('Debug', message);
  }
}

/** Hop's form, which people's scripts parse. Each line of a message gets the prefix. */
export function formatLogLine({ time, level, subject, message }: LogLine): string {
  const prefix = `${formatLogTime(time)} - ${subject} - `;
  return (level === 'Error' ? `ERROR: ${message}` : message)
    .split(/\r?\n/)
    .map((line) => prefix + line)
    .join('\n');
}

export function formatLogTime(time: number): string {
  const date = new Date(time);
  const pad = (part: number): string => String(part).padStart(2, '0');
  const day = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(pad).join('/');
  return `${day} ${[date.getHours(), date.getMinutes(), date.getSeconds()].map(pad).join(':')}`;
}
