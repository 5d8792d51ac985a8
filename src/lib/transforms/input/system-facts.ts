// All that Get system info can give, by Hop's code.
import { textParser } from '$lib/data/convert';
import { makeField, type ValueType } from '$lib/data/field';
import type { Value } from '$lib/data/value';
import type { Machine } from '$lib/engine/host';
import { formatLogLine } from '$lib/engine/log';
import type { Result } from '$lib/engine/result';
import type { RunFacts } from '$lib/engine/run-facts';
import { periodStart, type Period } from './system-dates';

export interface Situation extends RunFacts {
  readonly copy: number;
  readonly previous: Omit<Result, 'rows'>;
}

export interface Fact {
  readonly label: string;
  readonly type: ValueType;
  valueIn(situation: Situation): Value;
}

type Facts = Record<string, Fact>;
type Reader<T> = (situation: Situation) => T | undefined;

function fact(label: string, type: ValueType, read: Reader<Value>): Fact {
  return { label, type, valueIn: (situation) => read(situation) ?? null };
}

function count(label: string, read: Reader<number>): Fact {
  return fact(label, 'Integer', (situation) => {
    const value = read(situation);
    return value === undefined ? null : BigInt(value);
  });
}

function measure(label: string, name: Exclude<keyof Machine, 'hostname' | 'address'>): Fact {
  return count(label, ({ machine }) => machine[name]);
}

/** `codes` and `names` are for the period before this one, this one, and the next. */
function periods(period: Period, codes: readonly string[], names = codes): Facts {
  const facts: Facts = {};
  codes.forEach((code, index) => {
    const name = names[index].replace(/^./, (first) => first.toUpperCase());
    const start = (daysLater?: number, shift = 0): number =>
      periodStart(Date.now(), period, index - 1 + shift, daysLater);
    const add = (suffix: string, label: string, read: () => number): void =>
      void (facts[`${code} ${suffix}`] = fact(`${name}: ${label}`, 'Date', read));
    const end = (): number => start(0, 1) - 1;
    add('start', period === 'week' ? 'start of Sunday' : 'start', () => start());
    add('end', period === 'week' ? 'end of Saturday' : 'end', end);
    if (period !== 'week') return;
    add('open end', 'end of Friday', () => start(6) - 1);
    add('start us', 'start of Sunday (US)', () => start());
    add('end us', 'end of Saturday (US)', end);
  });
  return facts;
}

function around(period: Period, before = 'last'): string[] {
  return [before, 'this', 'next'].map((word) => `${word} ${period}`);
}

const LINE_COUNTS = ['input', 'output', 'read', 'updated', 'written', 'deleted', 'rejected'] as const;
const readStoredDate = textParser(makeField('', 'Date', { mask: 'yyyy/MM/dd HH:mm:ss.SSS' }));

export const VARIABLE_DATE = 'system date (variable)';

export const FACTS: Readonly<Facts> = {
  'system date (fixed)': fact('Time at which the pipeline started', 'Date', ({ started }) => started),
  [VARIABLE_DATE]: fact('Time at each row', 'Date', () => Date.now()),
  ...periods('day', ['yesterday', 'today', 'tomorrow']),
  ...periods('week', around('week')),
  ...periods('month', around('month')),
  ...periods('quarter', around('quarter', 'prev'), around('quarter')),
  ...periods('year', around('year', 'prev'), around('year')),
  // A range starts at the last run that Hop has on record, and Sluice keeps no such record.
  'start date range': fact("Pipeline's date range: start (null)", 'Date', () => null),
  'end date range': fact("Pipeline's date range: end", 'Date', ({ started }) => started),
  'workflow start date range': fact("Workflow's date range: start (null)", 'Date', () => null),
  'workflow end date range': fact(
    "Workflow's date range: end",
    'Date',
    ({ workflowStarted }) => workflowStarted,
  ),

  // Hop's codes for these two start with a space.
  ' pipeline name': fact('Pipeline: name', 'String', ({ name }) => name),
  ' pipeline file name': fact('Pipeline: file', 'String', ({ path }) => path),
  'User modified': fact('Pipeline: last changed by', 'String', ({ modifiedBy }) => modifiedBy || null),
  'Date modified': fact('Pipeline: last changed at', 'Date', ({ modified }) => readStoredDate(modified)),
  'copy of transform': count('Number of this copy, from 0', ({ copy }) => copy),

  'previous result result': fact(
    'Previous action: succeeded',
    'Boolean',
    ({ step, previous }) => step !== undefined && previous.success,
  ),
  'previous result is stopped': fact(
    'Previous action: was stopped',
    'Boolean',
    ({ previous }) => previous.stopped,
  ),
  'previous result exist status': count(
    'Previous action: exit status',
    ({ previous }) => previous.exitStatus,
  ),
  'previous result entry nr': count('Previous action: number', ({ step }) => step ?? 0),
  'previous result nr errors': count('Previous action: errors', ({ previous }) => previous.errors),
  ...Object.fromEntries(
    LINE_COUNTS.map((counter) => [
      `previous result nr lines ${counter}`,
      count(`Previous action: lines ${counter}`, ({ previous }) => previous.counts[counter]),
    ]),
  ),
  'previous result nr rows': count('Previous action: result rows', ({ previousRows }) => previousRows),
  'previous result nr files': count('Previous action: result files', ({ previous }) => previous.files.length),
  // Only actions that download over FTP or the like count these, and Sluice has none.
  'previous result nr files retrieved': count('Previous action: files downloaded', () => 0),
  'previous result log text': fact('Previous action: log', 'String', ({ previous }) =>
    previous.logLines?.map((line) => `${formatLogLine(line)}\n`).join(''),
  ),

  Hostname: fact('Host name', 'String', ({ machine }) => machine.hostname),
  'Hostname real': fact("Host name (the system's)", 'String', ({ machine }) => machine.hostname),
  'IP address': fact('IP address', 'String', ({ machine }) => machine.address),
  'Current PID': measure('Process id', 'processId'),
  'available processors': measure('Processors', 'processors'),
  'jvm cpu time': measure('Processor time in milliseconds', 'cpuMilliseconds'),
  'jvm max memory': measure('Heap: limit', 'heapLimit'),
  'jvm total memory': measure('Heap: size', 'heapSize'),
  'jvm free memory': measure('Heap: free', 'heapFree'),
  'jvm available memory': measure('Heap: room up to the limit', 'heapAvailable'),
  'total physical memory size': measure('Memory: total', 'memory'),
  'free physical memory size': measure('Memory: free', 'freeMemory'),
  'committed virtual memory size': measure('Memory: virtual, of this process', 'virtualMemory'),
  'total swap space size': measure('Swap: total', 'swap'),
  'free swap space size': measure('Swap: free', 'freeSwap'),
  '': fact('Nothing', 'None', () => null),
};
