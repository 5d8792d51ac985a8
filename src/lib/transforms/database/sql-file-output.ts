import { defineTransform } from '$lib/engine/plugin/transform';
import { flag, integer, text, type SettingsOf } from '$lib/model/settings/setting';
import { FilePenLine } from 'lucide';
import { encodingSetting } from '../text-settings';
import { connectionSetting, DATABASE, schemaSetting, tableSetting } from '$lib/formats/sql/settings';

const advanced = true;

const settings = {
  connection: connectionSetting('connection', { help: 'It gives the dialect. Nothing is sent to it.' }),
  schema: schemaSetting(),
  table: tableSetting(),
  path: text('file/name', { label: 'File', role: 'output-file', variables: true, required: true }),
  extension: text('file/extension', {
    label: 'Extension',
    help: 'Added after a dot. Leave it empty if the file name has one.',
    initial: 'sql',
    variables: true,
    formerly: ['file/extention'],
  }),
  creates: flag('create', { label: 'Begin with CREATE TABLE' }),
  truncates: flag('truncate', { label: 'Empty the table before the inserts' }),
  endsLines: flag('StartNewLine', {
    label: 'A line for each statement',
    initial: true,
    formerly: ['startnewline'],
  }),
  dateMask: text('dateformat', {
    label: 'Date format',
    help: "If empty, each field's own.",
    role: 'date-or-number-mask',
  }),
  encoding: encodingSetting('encoding'),
  append: flag('file/append', { label: 'Append' }),
  splitEvery: integer('file/splitevery', {
    label: 'Rows in each file',
    help: 'Starts a new, numbered file after so many. As in Hop, the first has one fewer.',
    advanced,
  }),
  addDate: flag('file/add_date', { label: 'Add the date to the name', advanced }),
  addTime: flag('file/add_time', { label: 'Add the time to the name', advanced }),
  addCopy: flag('file/split', { label: 'Add the copy number to the name', advanced }),
  // Hop leaves it out of the name.
  namesPartition: flag('file/haspartno', { label: 'Add the partition to the name', hidden: true }),
  makeFolder: flag('file/create_parent_folder', { label: 'Create the folder', advanced }),
  skipIfNoRows: flag('file/DoNotOpenNewFileInit', { label: 'Write no file if there are no rows', advanced }),
  addToResult: flag('AddToResult', {
    label: 'Add the file to the result',
    formerly: ['addtoresult'],
    advanced,
  }),
};

export type SqlFileSettings = SettingsOf<typeof settings>;

export const sqlFileOutput = defineTransform({
  type: 'SQLFileOutput',
  name: 'SQL file output',
  category: DATABASE,
  tags: ['insert', 'script', 'dump', 'export', 'write'],
  icon: FilePenLine,
  help: 'Writes the rows to a file, as INSERT statements for a database.',
  settings,
  writes: true,
  errorHop: true,
  requiredSql: async (context) => (await import('./sql-file-output-run')).sqlFileTableSql(context),
  run: async (context) => (await import('./sql-file-output-run')).writeSqlFile(context),
});
