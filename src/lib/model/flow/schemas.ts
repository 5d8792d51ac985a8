// The parts of .hpl and .hwf files that belong to no one transform or action.
import { choice, flag, integer, table, text, type SettingsOf } from '../settings/setting';

const parameterColumns = {
  name: text('name', { label: 'Name' }),
  defaultValue: text('default_value', { label: 'Default' }),
  description: text('description', { label: 'Description' }),
};

const noteColumns = {
  text: text('note', { label: 'Note', role: 'multiline' }),
  x: integer('xloc', { label: 'X' }),
  y: integer('yloc', { label: 'Y' }),
  width: integer('width', { label: 'Width' }),
  // Hop's spelling.
  height: integer('heigth', { label: 'Height' }),
};

// Hop draws a note that has no colours black on black.
const NOTE_COLOURS = { fontcolor: [14, 58, 90], backgroundcolor: [201, 232, 251], bordercolor: [14, 58, 90] };
const noteLook = Object.fromEntries(
  Object.entries(NOTE_COLOURS).flatMap(([part, levels]) =>
    ['red', 'green', 'blue'].map((channel, index) => [
      part + channel,
      integer(part + channel, { label: part, initial: levels[index], hidden: true }),
    ]),
  ),
);

const pipelineHopColumns = {
  from: text('from', { label: 'From' }),
  to: text('to', { label: 'To' }),
  enabled: flag('enabled', { label: 'Enabled', absent: true }),
};

const workflowHopColumns = {
  ...pipelineHopColumns,
  /** Which result a conditional hop follows. */
  onSuccess: flag('evaluation', { label: 'On success', absent: true }),
  unconditional: flag('unconditional', { label: 'Unconditional' }),
};

export const ERROR_HANDLING_SCHEMA = {
  source: text('source_transform', { label: 'From', hidden: true }),
  target: text('target_transform', { label: 'To', hidden: true }),
  // Hop goes by whether the hop is enabled, whatever this says.
  enabled: flag('is_enabled', { label: 'Enabled', initial: true, hidden: true }),
  countField: text('nr_valuename', {
    label: 'Error count field',
    role: 'new-field',
    variables: true,
    initial: 'error_count',
  }),
  descriptionsField: text('descriptions_valuename', {
    label: 'Descriptions field',
    role: 'new-field',
    variables: true,
    initial: 'error_description',
  }),
  fieldsField: text('fields_valuename', {
    label: 'Field names field',
    role: 'new-field',
    variables: true,
    initial: 'error_field',
  }),
  codesField: text('codes_valuename', {
    label: 'Codes field',
    role: 'new-field',
    variables: true,
    initial: 'error_code',
  }),
  maxErrors: text('max_errors', {
    label: 'Most rejected rows',
    help: 'One more fails the run. Empty means no limit.',
    variables: true,
  }),
  maxPercent: text('max_pct_errors', { label: 'Most rejected rows, in percent', variables: true }),
  minRowsForPercent: text('min_pct_rows', {
    label: 'Rows to read before the percentage counts',
    variables: true,
  }),
};

function headerSchema(prefix: string) {
  return {
    name: text(`${prefix}name`, { label: 'Name' }),
    namedAfterFile: flag(`${prefix}name_sync_with_filename`, {
      label: 'Take the name from the file',
      initial: true,
    }),
    description: text(`${prefix}description`, { label: 'Description' }),
    parameters: table(`${prefix}parameters/parameter`, { label: 'Parameters', columns: parameterColumns }),
    notes: table('notepads/notepad', {
      label: 'Notes',
      columns: Object.assign({ ...noteColumns }, noteLook) as typeof noteColumns,
      hidden: true,
    }),
  };
}

export const PIPELINE_SCHEMA = {
  ...headerSchema('info/'),
  hops: table('order/hop', { label: 'Hops', columns: pipelineHopColumns, hidden: true }),
  errorHandling: table('transform_error_handling/error', {
    label: 'Error handling',
    columns: ERROR_HANDLING_SCHEMA,
    hidden: true,
  }),
};

export const WORKFLOW_SCHEMA = {
  ...headerSchema(''),
  hops: table('hops/hop', { label: 'Hops', columns: workflowHopColumns, hidden: true }),
};

const nodeSchema = {
  name: text('name', { label: 'Name' }),
  type: text('type', { label: 'Type', hidden: true }),
  description: text('description', { label: 'Description' }),
};

export const TRANSFORM_SCHEMA = {
  ...nodeSchema,
  distribute: flag('distribute', {
    label: 'Deal rows out in turn',
    help: 'When off, every next transform gets every row.',
    absent: true,
  }),
  customDistribution: text('custom_distribution', {
    label: 'Custom distribution',
    advanced: true,
    unsupported: 'it needs a Java plug-in',
  }),
  copies: text('copies', { label: 'Copies', initial: '1', variables: true }),
  partitioning: text('partitioning/method', { label: 'Partitioning', initial: 'none', hidden: true }),
  x: integer('GUI/xloc', { label: 'X', hidden: true }),
  y: integer('GUI/yloc', { label: 'Y', hidden: true }),
};

const isPartitioned = { method: ['ModPartitioner', 'Mirror'] };

/** Also in a transform's element. */
export const PARTITIONING_SCHEMA = {
  method: choice('partitioning/method', {
    label: 'Method',
    options: {
      none: 'Not partitioned',
      ModPartitioner: 'By a field (remainder of division)',
      Mirror: 'Every row to every partition (mirror)',
    },
  }),
  schema: text('partitioning/schema_name', {
    label: 'Partition schema',
    help: 'It says how many partitions there are, and names them. Without one there are four.',
    role: 'metadata',
    of: 'partition',
    variables: true,
    when: isPartitioned,
  }),
  field: text('partitioning/field_name', {
    label: 'Field',
    help: 'Rows with the same value go to the same partition.',
    role: 'input-field',
    variables: true,
    when: { method: 'ModPartitioner' },
  }),
};

export const ACTION_SCHEMA = {
  ...nodeSchema,
  parallel: flag('parallel', { label: 'Run the next actions in parallel' }),
  x: integer('xloc', { label: 'X', hidden: true }),
  y: integer('yloc', { label: 'Y', hidden: true }),
};

export type Parameter = SettingsOf<typeof parameterColumns>;
export type Note = SettingsOf<typeof noteColumns>;
export type PipelineHop = SettingsOf<typeof pipelineHopColumns>;
export type WorkflowHop = SettingsOf<typeof workflowHopColumns>;
export type ErrorHandling = SettingsOf<typeof ERROR_HANDLING_SCHEMA>;
export type PipelineProperties = SettingsOf<typeof PIPELINE_SCHEMA>;
export type WorkflowProperties = SettingsOf<typeof WORKFLOW_SCHEMA>;
export type TransformProperties = SettingsOf<typeof TRANSFORM_SCHEMA>;
export type ActionProperties = SettingsOf<typeof ACTION_SCHEMA>;
