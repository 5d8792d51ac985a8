/** The switches that Hop reads from system properties, and so hold for everything on a thread. */
export interface ValueOptions {
  /** Otherwise an empty string counts as null. */
  readonly emptyDiffersFromNull: boolean;
  /** Text after a number is ignored, so that '12 kg' reads as 12. */
  readonly lenientNumbers: boolean;
  /** The masks of fields that have none. */
  readonly integerMask: string;
  readonly numberMask: string;
  readonly bigNumberMask: string;
  readonly dateMask: string;
  readonly timestampMask: string;
}

type Variables = Readonly<Record<string, string>>;

function isOn(setting: string | undefined): boolean {
  return /^(y|yes|true|1)$/i.test(setting ?? '');
}

function readOptions(variables: Variables): ValueOptions {
  const fraction = (digits: number): string => `0.0${'#'.repeat(digits - 1)}`;
  return {
    emptyDiffersFromNull: isOn(variables.HOP_EMPTY_STRING_DIFFERS_FROM_NULL),
    lenientNumbers: isOn(variables.HOP_LENIENT_STRING_TO_NUMBER_CONVERSION),
    integerMask: variables.HOP_DEFAULT_INTEGER_FORMAT || '####0;-####0',
    numberMask: variables.HOP_DEFAULT_NUMBER_FORMAT || `####${fraction(10)};-####${fraction(10)}`,
    bigNumberMask: variables.HOP_DEFAULT_BIGNUMBER_FORMAT || `######${fraction(20)};-######${fraction(20)}`,
    dateMask: variables.HOP_DEFAULT_DATE_FORMAT || 'yyyy/MM/dd HH:mm:ss.SSS',
    timestampMask: variables.HOP_DEFAULT_TIMESTAMP_FORMAT || 'yyyy/MM/dd HH:mm:ss.SSSSSSSSS',
  };
}

let current = readOptions({});

/** Call on each thread before a run. */
export function configureValues(variables: Variables): void {
  const next = readOptions(variables);
  if (JSON.stringify(next) !== JSON.stringify(current)) current = next;
}

export function valueOptions(): ValueOptions {
  return current;
}

/** Remembers what `compile` made of each object, until the options change. */
export function cachedByOptions<Key extends object, Compiled>(
  compile: (key: Key) => Compiled,
): (key: Key) => Compiled {
  let cache = new WeakMap<Key, Compiled>();
  let compiledFor = current;
  return (key) => {
    if (compiledFor !== current) [cache, compiledFor] = [new WeakMap(), current];
    if (!cache.has(key)) cache.set(key, compile(key));
    return cache.get(key) as Compiled;
  };
}
