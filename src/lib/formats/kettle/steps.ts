// How steps become transforms. The rules see elements whose word "step" is "transform" already.
import { TYPE_IDS, type ValueType } from '$lib/data/field';
import { decodeUtf8 } from '$lib/data/utf8';
import { calling, type Rule } from './calls';
import { Draft } from './draft';
import { defaulting, lacking, recoding, renaming, scoping, scripting, type Conversions } from './rules';

/** Kettle lists all files' cells in one element, and each `name` starts a row. */
const fileRows: Rule = (node) => {
  const rows: Draft[] = [];
  for (const cell of node.remove('file').flatMap(({ children }) => children)) {
    if (cell.name === 'name') rows.push(new Draft('file'));
    rows.at(-1)?.children.push(cell);
  }
  node.at('files').children.push(...rows);
};

function plainFilter(text: string): string {
  const encoded = /^Base64: ([\w+/=\s]*)$/.exec(text)?.[1];
  return encoded === undefined
    ? text
    : decodeUtf8(Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0)));
}

const textInput = {
  type: 'TextFileInput2',
  rules: [
    (node) => node.move('file/type', 'file_type'),
    (node) => node.move('file/compression', 'compression'),
    fileRows,
    // Hop fails without one.
    defaulting('date_format_locale', 'en_US'),
    renaming({ 'fields/field/nullif': 'null_string', 'fields/field/ifnull': 'if_null_value' }),
    recoding('filters/filter/filter_string', plainFilter),
  ] satisfies Rule[],
};

const notToServlet = lacking('file/servlet_output', 'It wrote to a servlet. Now it writes to its file.');

const textOutput = {
  type: 'TextFileOutput',
  rules: [lacking('file/is_command', 'It piped its text to a command, which Hop does not do.'), notToServlet],
};

const JSON_OUTPUT_FILE: Readonly<Record<string, string>> = {
  name: 'fileName',
  extension: 'extension',
  append: 'fileAppended',
  split: 'transformNrInFilename',
  haspartno: 'partNrInFilename',
  add_date: 'dateInFilename',
  add_time: 'timeInFilename',
  create_parent_folder: 'createParentFolder',
  DoNotOpenNewFileInit: 'doNotOpenNewFileInit',
};

const jsonOutputFile: Rule = (node) => {
  for (const [key, name] of Object.entries(JSON_OUTPUT_FILE)) node.move(`file/${key}`, name);
  node.move('AddToResult', 'addToResult');
  node.remove('file');
};

const formulaList: Rule = (node) => {
  node.rename('formula/formula_string', 'formula');
  // Hop reads only the type's number here.
  for (const type of node.all('formula/value_type'))
    type.text = `${TYPE_IDS[type.text as ValueType] ?? TYPE_IDS.None}`;
  const formulas = node.remove('formula');
  node.at('formulas').children.push(...formulas);
};

const javaCode: Rule = (_, { tell }) =>
  tell("Its Java code is written for Kettle's classes, and was not changed.");

const basicLogin: Rule = (node) => {
  node.set('non_preemptive_basic_auth', node.get('httpLogin') && !node.isOn('preemptive') ? 'Y' : 'N');
  node.remove('preemptive');
};

const joinedStreams: Rule = (node) => {
  const names = node.children.map(({ name }) => name).filter((name) => /^transform\d+$/.test(name));
  const streams = node.remove(...names).map(({ text }) => new Draft('transform', text));
  node.remove('number_input');
  node.at('transforms').children.push(...streams);
};

const inheriting: Rule = (node) => node.move('parameters/inherit_all_vars', 'inherit_all_vars');

/** Hop has only the mapping with one input and one output. */
const simpleMapping: Rule = (node, context) => {
  if (['input', 'output'].some((side) => node.all(`mappings/${side}/mapping`).length > 1))
    return context.tell('A mapping with several inputs or outputs has no counterpart in Hop.');
  node.set('type', 'SimpleMapping');
  calling('pipeline', 'runConfiguration')(node, context);
};

const SYSTEM_VALUES: Readonly<Record<string, string>> = {
  'transformation name': ' pipeline name',
  'transformation file name': ' pipeline file name',
  'copy of step': 'copy of transform',
  'job start date range': 'workflow start date range',
  'job end date range': 'workflow end date range',
};

function logLevel(code: string): string {
  return code.replace(/^log_level_(.)/, (_, initial: string) => initial.toUpperCase());
}

/** OpenFormula parts arguments with semicolons, and Hop's formulas with commas. */
function withCommas(formula: string): string {
  return formula.replace(/"[^"]*"|\[[^\]]*\]|;/g, (part) => (part === ';' ? ',' : part));
}

export const STEPS: Conversions = {
  BlockingStep: { type: 'BlockingTransform' },
  BlockUntilStepsFinish: { type: 'BlockUntilTransformsFinish' },
  ConcatFields: { rules: [renaming({ enclosure_forced: 'force_enclosure' })] },
  CsvInput: { type: 'CSVInput' },
  DimensionLookup: {
    rules: [recoding('start_date_alternative', (code) => code.replace('trans_start', 'pipeline_start'))],
  },
  DynamicSQLRow: { type: 'DynamicSqlRow' },
  ExecSQL: { type: 'ExecSql' },
  ExecSQLRow: { type: 'ExecSqlRow' },
  Flatterner: { type: 'Flattener' },
  Formula: { rules: [recoding('formula/formula_string', withCommas), formulaList] },
  HTTP: { type: 'Http' },
  HTTPPOST: { type: 'HttpPost' },
  JobExecutor: { type: 'WorkflowExecutor', rules: [calling('workflow'), inheriting] },
  // Kettle gives null for a missing leaf unless told otherwise.
  JsonInput: { rules: [fileRows, defaulting('defaultPathLeafToNull', 'Y')] },
  JsonOutput: { rules: [notToServlet, jsonOutputFile] },
  Mapping: { rules: [simpleMapping] },
  MetaInject: { rules: [calling('pipeline')] },
  MultiwayMergeJoin: { rules: [joinedStreams] },
  MySQLBulkLoader: { type: 'MySqlBulkLoader' },
  OldTextFileInput: textInput,
  Rest: { rules: [basicLogin] },
  ScriptValueMod: {
    rules: [
      scripting('jsScripts/jsScript/jsScript_script'),
      lacking(
        'compatible',
        'Its script ran in compatibility mode, where fields have methods such as getString().',
      ),
    ],
  },
  SetVariable: { rules: [scoping('fields/field/variable_type')] },
  SimpleMapping: { rules: [simpleMapping] },
  SortRows: { rules: [renaming({ prefix: 'sort_prefix', compress_variable: 'compress_variables' })] },
  StepMetastructure: { type: 'TransformMetaStructure' },
  SystemInfo: { rules: [recoding('fields/field/type', (code) => SYSTEM_VALUES[code] ?? code)] },
  TextFileInput: textInput,
  TextFileOutput: textOutput,
  TextFileOutputLegacy: textOutput,
  TransExecutor: {
    type: 'PipelineExecutor',
    rules: [calling('pipeline'), inheriting, renaming({ 'parameters/variablemapping': 'variable_mapping' })],
  },
  TypeExitExcelWriterStep: { type: 'TypeExitExcelWriterTransform' },
  UserDefinedJavaClass: { rules: [javaCode] },
  WriteToLog: { rules: [recoding('loglevel', logLevel)] },
  XMLJoin: {
    rules: [renaming({ targetXMLstep: 'targetXmlTransform', sourceXMLstep: 'sourceXmlTransform' })],
  },
  XMLOutput: { rules: [notToServlet] },
};
