// For every transform, settings under which it runs on `exampleInput` and gives rows.
import { start } from '$lib/actions/declarations';
import { initialSettings } from '$lib/model/settings/values';
import { mappingInput, mappingOutput, rowGenerator } from '$lib/transforms/declarations';
import { fixtureBytes } from './fixtures';
import { batchOf, pipelineOf, workflowOf } from './flows';

export const exampleInput = batchOf(
  ['s String', 'i Integer', 'n Number', 'd Date', 'b Boolean'],
  [
    ['a,b', 1n, 1.5, 0, true],
    ['a,b', 2n, null, null, null],
    ['c', 3n, 2.5, 86_400_000, false],
  ],
);

/** Where `exampleInput` will not do. */
export const exampleInputs = {
  SetVariable: exampleInput.slice(0, 1),
  DynamicSqlRow: batchOf(['s String'], [['SELECT s FROM t']]),
  ExecSqlRow: batchOf(['s String'], [['DELETE FROM t']]),
  TableCompare: batchOf(['s String', 'k String'], [['t', 's']]),
  XMLJoin: batchOf(['s String'], [['<a/>']]),
};

/** One line in each table, `s` for each incoming field, and a name of its own for each new one. */
export function filledSettings(schema, names = { made: 0, streams: 0 }) {
  const values = initialSettings(schema);
  for (const [name, setting] of Object.entries(schema)) {
    if (setting.hidden || setting.unsupported) continue;
    if (setting.kind === 'table' && values[name].length === 0)
      values[name] = [filledSettings(setting.columns, names)];
    if (setting.kind !== 'text' || values[name] !== '') continue;
    if (setting.role === 'input-field') values[name] = 's';
    if (setting.role === 'new-field') values[name] = `new${++names.made}`;
    if (setting.role === 'info') values[name] = `stream${++names.streams}`;
    if (setting.of === 'rdbms') values[name] = 'db';
    if (setting.role === 'table') values[name] = 't';
    if (setting.role === 'column') values[name] = 's';
    if (setting.of === 'sql') values[name] = 'SELECT s FROM t';
    if (setting.role === 'target') values[name] = 'after';
  }
  return values;
}

export const exampleFiles = {
  'a.xlsx': fixtureBytes('sheets/cells.xlsx'),
  ...Object.fromEntries(['1', '2', '3'].map((name) => [name, fixtureBytes('columnar/none.parquet')])),
  'a.csv': 'n\n1\n',
  // The files that the field `s` names.
  'a,b': 'a,b\n1,2\n',
  c: 'c',
  'a.json': '{"a":1}',
  'a.xml': '<a>1</a>',
  'same.hpl': pipelineOf({ in: [mappingInput], out: [mappingOutput] }, ['in > out']),
  'rows.hpl': pipelineOf({ rows: [rowGenerator, { fields: [{ name: 'new1', value: 'x', length: -1 }] }] }),
  'empty.hwf': workflowOf({ Start: [start] }),
  'metadata/schema-definition/one.json': { fieldDefinitions: [{ name: 'n', hopType: 'String' }] },
  'metadata/dataset/one.json': {
    base_filename: 'a.csv',
    dataset_fields: [{ field_name: 'n', field_type: 5 }],
  },
};

export const exampleTables = `CREATE TABLE t (s TEXT); INSERT INTO t VALUES ('a,b'), ('c');
  CREATE TABLE u (s TEXT);
  CREATE TABLE dim (k INTEGER, s TEXT, version INTEGER, date_from TIMESTAMP, date_to TIMESTAMP)`;

/** Their rows come from a caller, so their own tests see to them. */
export const GIVE_NO_ROWS = [
  'RowsFromResult',
  'FilesFromResult',
  'PipelineLogging',
  'WorkflowLogging',
  'MappingInput',
  // The example has no Avro file's name and no record.
  'AvroFileInput',
  'AvroDecode',
  // They need a server, which their own tests have.
  ...['Rest', 'Http', 'HttpPost'],
  // It is refused.
  'UserDefinedJavaClass',
];

const sum = { aggregates: [{ subject: 'i' }] };
const outcomeOnly = { rowsTarget: '', filesTarget: '', copyTarget: '' };

/** Where `filledSettings` is not enough. A line of a table is laid over the filled one. */
const CHANGES = {
  Abort: { threshold: '9' },
  BlockUntilTransformsFinish: { awaited: [{ name: 'source' }] },
  ClosureGenerator: { parent: 'i', child: 'n' },
  CSVInput: { path: 'a.csv', pathField: '' },
  TextFileInput2: { paths: [{ path: 'a.csv' }], source: '' },
  LoadFileInput: { paths: [{ path: 'a.csv' }] },
  PropertyInput: { paths: [{ path: 'a.csv' }] },
  PropertyOutput: { path: 'out' },
  BinaryFileOutput: { pathField: 's' },
  ChangeFileEncoding: { targetField: 'i', targetEncoding: 'UTF-16' },
  FileMetadataPlugin: { path: 'a,b' },
  TableInput: { source: '' },
  DBJoin: { parameters: [] },
  TableOutput: { hasColumns: true },
  TableCompare: {
    referenceSchema: '',
    compareSchema: '',
    referenceCte: '',
    compareCte: '',
    excluded: '',
    keys: 'k',
  },
  DimensionLookup: { table: 'dim', keyColumn: 'k', values: [], dateField: '' },
  CombinationLookup: { table: 'dim', keyColumn: 'k' },
  SQLFileOutput: { path: 'out' },
  DataSetInput: { dataSet: 'one' },
  Delay: { time: '0', timeField: '' },
  Denormaliser: { groups: [{ name: 'b' }], targets: [{ source: 'i' }] },
  ExcelInput: { files: [{ path: 'a.xlsx' }], sheets: [] },
  TypeExitExcelWriterTransform: { path: 'out' },
  ParquetFileInput: { nameField: 'i', fields: [{ source: 's' }] },
  ParquetFileOutput: { path: 'out' },
  Formula: { formulas: [{ code: '[i] + 1', type: 'Number', replaces: '' }] },
  getXMLData: { files: [{ path: 'a.xml' }], loop: '/a', fields: [{ path: '.' }] },
  GetFileNames: { files: [{ path: 'a.csv' }] },
  GetFilesRowsCount: { files: [{ path: 'a.csv' }] },
  GetSubFolders: { folders: [{ path: 'metadata' }] },
  ZipFile: { targetField: 'i' },
  GroupBy: sum,
  AdvancedXMLOutput: { path: 'out', children: [{ name: 'row', isLoop: true, children: [] }] },
  EnhancedJsonOutput: { path: 'out' },
  JsonOutput: { path: 'out' },
  XMLInputStream: { path: 'a.xml' },
  XMLOutput: { path: 'out' },
  YamlInput: { files: [{ path: 'a.json' }], fields: [{ path: 'a' }] },
  XMLJoin: { path: '/*' },
  JsonInput: { files: [{ path: 'a.json' }], fields: [{ path: '$.a' }] },
  JsonNormalizeInput: { files: [{ path: 'a.json' }], fields: [{ path: 'a' }] },
  Janino: { expressions: [{ code: 'i + 1', type: 'Integer', replaces: '' }] },
  MemoryGroupBy: sum,
  MetaInject: { file: 'rows.hpl', tapped: 'rows', mappings: [], fields: [{ precision: -1 }] },
  NumberRange: { source: 'n' },
  PipelineExecutor: { file: 'rows.hpl', ...outcomeOnly },
  SchemaMapping: { schema: 'one', pairs: [{ target: 'n' }] },
  SelectValues: { select: [{ rename: '' }, { name: 'i', rename: '' }], remove: [{ name: 'i' }] },
  SetVariable: { fields: [] },
  SimpleMapping: { file: 'same.hpl' },
  SortedSchemaMerge: { streams: [{}, { name: 'stream2' }] },
  TextFileOutput: { path: 'out' },
  Validator: { rules: [{ allowed: [], allowsNull: true }] },
  WorkflowExecutor: { file: 'empty.hwf', ...outcomeOnly },
};

export function exampleSettings({ type, settings }) {
  const filled = filledSettings(settings);
  for (const [name, value] of Object.entries(CHANGES[type] ?? {}))
    filled[name] = Array.isArray(value) ? value.map((row) => ({ ...filled[name][0], ...row })) : value;
  return filled;
}
