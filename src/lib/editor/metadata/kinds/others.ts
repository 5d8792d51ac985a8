import { LOG_LEVEL_LABELS } from '$lib/engine/plugin/log-level-setting';
import { PARTITION_SCHEMA_SETTINGS } from '$lib/model/partition-schema';
import { choice, flag, table, text, type Schema } from '$lib/model/settings/setting';
import { SCHEMA_DEFINITION } from '$lib/transforms/schema-definition';
import { Columns3, KeyRound, Logs, Radar, Split, Webhook } from 'lucide';
import { description, metadataName, pipelineFile, type MetadataKind } from '../kind';

const enabled = flag('enabled', { label: 'Enabled', initial: true });
const LEVELS = Object.fromEntries(
  Object.entries(LOG_LEVEL_LABELS).map(([level, label]) => [level.toUpperCase(), label]),
);

export const schemaDefinition: MetadataKind = {
  type: 'schema-definition',
  noun: 'schema definition',
  icon: Columns3,
  help: 'A list of fields that several transforms share.',
  settings: { description, ...SCHEMA_DEFINITION },
};

export const partitionSchema: MetadataKind = {
  type: 'partition',
  noun: 'partition schema',
  icon: Split,
  help: 'The parts into which a partitioned transform splits its rows.',
  settings: PARTITION_SCHEMA_SETTINGS,
};

const RESOLVER = 'variable-resolver/*';
const fromPipeline = { when: { resolver: 'Variable-Resolver-Pipeline' } };
const fromPassword = { when: { resolver: 'HopPassword' } };

export const variableResolver: MetadataKind = {
  type: 'variable-resolver',
  noun: 'variable resolver',
  icon: KeyRound,
  help: 'Gives the value of #{name:argument}.',
  settings: {
    description,
    resolver: choice(RESOLVER, {
      label: 'Source',
      options: { 'Variable-Resolver-Pipeline': 'A pipeline', HopPassword: 'An encrypted password' },
    }),
    pipeline: { ...pipelineFile(`${RESOLVER}/filename`, 'Pipeline'), ...fromPipeline },
    runConfiguration: {
      ...metadataName(`${RESOLVER}/runConfigurationName`, 'Run configuration', 'pipeline-run-configuration'),
      ...fromPipeline,
    },
    argument: text(`${RESOLVER}/expressionVariableName`, {
      label: 'Variable for the argument',
      ...fromPipeline,
    }),
    output: text(`${RESOLVER}/outputTransformName`, { label: 'Output transform', ...fromPipeline }),
    isVariable: flag(`${RESOLVER}/resolveAsVariable`, {
      label: "The argument is a variable's name",
      absent: true,
      ...fromPassword,
    }),
    mustExist: flag(`${RESOLVER}/failIfVariableNotDefined`, {
      label: 'Fail if it is not defined',
      ...fromPassword,
    }),
  },
};

function logKind(kind: string, logged: Schema): MetadataKind {
  return {
    type: `${kind}-log`,
    noun: `${kind} log`,
    icon: Logs,
    help: `Sends the log and metrics of ${kind}s to a pipeline.`,
    settings: {
      pipeline: pipelineFile('pipelineFilename', 'Pipeline that takes the log'),
      level: choice('logLevel', { label: 'Its log level', options: LEVELS, initial: 'ERROR' }),
      enabled,
      parentsOnly: flag('loggingParentsOnly', { label: 'Only for the outermost run' }),
      atStart: flag('executingAtStart', { label: 'At the start', initial: true }),
      atEnd: flag('executingAtEnd', { label: 'At the end', initial: true }),
      periodically: flag('executingPeriodically', { label: 'At intervals' }),
      failsParent: flag('failParentOnLoggingFailure', { label: 'Fail the run if logging fails' }),
      interval: text('intervalInSeconds', {
        label: 'Interval in seconds',
        initial: '30',
        when: { periodically: true },
      }),
      ...logged,
    },
  };
}

export const pipelineLog = logKind('pipeline', {
  logged: table('pipelinesToLog', {
    label: 'Only these pipelines',
    columns: { file: pipelineFile('pipelineToLogFilename', 'Pipeline') },
  }),
});

export const workflowLog = logKind('workflow', {
  logged: table('workflowToLog', {
    label: 'Only these workflows',
    columns: { file: { ...pipelineFile('', 'Workflow'), of: 'workflow' } },
  }),
});

export const pipelineProbe: MetadataKind = {
  type: 'pipeline-probe',
  noun: 'pipeline probe',
  icon: Radar,
  help: "Sends a copy of some transforms' rows to another pipeline.",
  forHopOnly: true,
  settings: {
    pipeline: pipelineFile('pipelineFilename', 'Pipeline that takes the rows'),
    enabled,
    sources: table('dataProbeLocations', {
      label: 'Sources',
      columns: {
        pipeline: pipelineFile('sourcePipelineFilename', 'Pipeline'),
        transform: text('sourceTransformName', { label: 'Transform' }),
      },
    }),
  },
};

export const webService: MetadataKind = {
  type: 'web-service',
  noun: 'web service',
  icon: Webhook,
  help: 'Answers requests to a server with a field of a pipeline.',
  settings: {
    pipeline: pipelineFile('filename', 'Pipeline'),
    runConfiguration: metadataName('runConfigurationName', 'Run configuration', 'pipeline-run-configuration'),
    transform: text('transformName', { label: 'Output transform' }),
    field: text('fieldName', { label: 'Output field' }),
    contentType: text('contentType', {
      label: 'Content type',
      suggestions: ['application/json', 'application/xml', 'text/plain'],
    }),
    enabled,
    listsStatus: flag('listingStatus', { label: "Show its runs in the server's status" }),
    statusField: text('statusCode', { label: 'Status code field', advanced: true }),
    bodyVariable: text('bodyContentVariable', { label: "Variable for the request's body", advanced: true }),
    headerVariable: text('headerContentVariable', {
      label: "Variable for the request's headers",
      advanced: true,
    }),
  },
};
