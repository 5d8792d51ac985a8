// Small Kettle files, written as Spoon writes them.

/** Elements from an object. A list repeats its element, and a string is XML as it stands. */
export function tags(values): string {
  if (typeof values !== 'object') return String(values);
  return Object.entries(values)
    .flatMap(([name, value]) => [value].flat().map((item) => `<${name}>${tags(item)}</${name}>`))
    .join('');
}

/** Without `order`, hops chain the steps. */
export function transformation(steps, { info, ...rest }: { info?: object; [name: string]: unknown } = {}) {
  const hop = steps.slice(1).map(({ name }, index) => ({ from: steps[index].name, to: name, enabled: 'Y' }));
  const step = steps.map((own, index) => ({
    ...own,
    GUI: { xloc: 100 + 160 * index, yloc: 100, draw: 'Y', ...own.GUI },
  }));
  return tags({ transformation: { info: { name: 'old', ...info }, order: { hop }, step, ...rest } });
}

/** Without `hops`, they chain the entries after a start. */
export function job(entries, rest = {}) {
  const entry = [{ name: 'START', type: 'SPECIAL', start: 'Y', dummy: 'N' }, ...entries].map(
    (own, index) => ({
      nr: 0,
      xloc: 100 + 160 * index,
      yloc: 100,
      ...own,
    }),
  );
  const hop = entry.slice(1).map(({ name, nr }, index) => ({
    from: entry[index].name,
    to: name,
    from_nr: entry[index].nr,
    to_nr: nr,
    enabled: 'Y',
    evaluation: 'Y',
    unconditional: entry[index].type === 'SPECIAL' ? 'Y' : 'N',
  }));
  return tags({ job: { name: 'old', entries: { entry }, hops: { hop }, ...rest } });
}

export function csvInput(filename) {
  const field = [
    { name: 'item', type: 'String' },
    { name: 'count', type: 'Integer' },
  ];
  return {
    name: 'Read',
    type: 'CsvInput',
    filename,
    separator: ',',
    enclosure: '"',
    header: 'Y',
    buffer_size: 50000,
    fields: { field },
  };
}

export function textOutput(name) {
  const file = { name, extention: 'txt', is_command: 'N' };
  return { name: 'Write', type: 'TextFileOutput', separator: '|', header: 'Y', format: 'UNIX', file };
}

function fileCells(name, filemask = '') {
  return tags({ name, filemask, exclude_filemask: '', file_required: 'Y', include_subfolders: 'N' });
}

export function oldTextInput(folder) {
  const files = fileCells(`${folder}\\first.txt`) + fileCells(`${folder}\\more`, '.*\\.txt');
  const field = [
    { name: 'item', type: 'String', nullif: '-' },
    { name: 'price', type: 'Number', format: '#.#', decimal: ',', group: '.', ifnull: '9' },
  ];
  return {
    name: 'Read',
    type: 'TextFileInput',
    accept_stepname: '',
    separator: ';',
    header: 'Y',
    nr_headerlines: 1,
    noempty: 'Y',
    format: 'mixed',
    file: files + tags({ type: 'CSV', compression: 'None' }),
    filters: {
      filter: { filter_string: `Base64: ${btoa('#')}`, filter_position: 0, filter_is_positive: 'N' },
    },
    fields: { field },
    limit: 0,
  };
}

export function jsonInput(path) {
  const field = ['a', 'b'].map((name) => ({ name, path: `$[*].${name}`, type: 'String' }));
  return { name: 'Read', type: 'JsonInput', file: fileCells(path), fields: { field }, limit: 0 };
}
