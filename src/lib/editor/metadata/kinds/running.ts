import { choice, flag, text, type Schema } from '$lib/model/settings/setting';
import { CirclePlay, Server } from 'lucide';
import { description, metadataName, password, variableTable, type MetadataKind } from '../kind';

const ENGINE = 'engineRunConfiguration/*';
const remote = { when: { engine: 'Remote' } };
const mapping = { advanced: true, variables: true, when: { engine: 'Remote', sendsFiles: true } };
const polling = {
  advanced: true,
  variables: true,
  help: "Only for Apache Hop's server.",
  ...remote,
};
const local = { advanced: true, when: { engine: ['Local', 'LocalSingle'] } };

const transactional = flag(`${ENGINE}/transactional`, {
  label: 'Make it transactional',
  help: 'Each database commits all that the run did, or none of it.',
  when: local.when,
});

function runConfiguration(kind: string, engines: Record<string, string>, more: Schema): MetadataKind {
  return {
    type: `${kind}-run-configuration`,
    noun: `${kind} run configuration`,
    icon: CirclePlay,
    help: `Where and how a ${kind} runs.`,
    settings: {
      description,
      engine: choice(ENGINE, { label: 'Engine', options: engines }),
      server: {
        ...metadataName(`${ENGINE}/hop_server`, 'Server', 'server'),
        ...remote,
        variables: true,
      },
      remoteConfiguration: text(`${ENGINE}/run_config`, {
        label: 'Run configuration on the server',
        initial: 'local',
        suggestions: ['local'],
        ...remote,
      }),
      sendsFiles: flag(`${ENGINE}/export_resources`, {
        label: 'Send the files that it calls',
        help: "From the app to Sluice's server they always go, with the data files that the run reads.",
        initial: true,
        ...remote,
      }),
      sourceFolder: text(`${ENGINE}/resources_source_folder`, {
        label: 'Data in this folder',
        help: 'Such as ${PROJECT_HOME}. It is not sent.',
        ...mapping,
      }),
      targetFolder: text(`${ENGINE}/resources_target_folder`, {
        label: 'is in this folder on the server',
        ...mapping,
      }),
      pollDelay: text(`${ENGINE}/server_poll_delay`, { label: 'Poll delay (ms)', ...polling }),
      pollInterval: text(`${ENGINE}/server_poll_interval`, { label: 'Poll interval (ms)', ...polling }),
      isDefault: flag('defaultSelection', { label: 'Use it unless another is chosen' }),
      ...more,
    },
  };
}

export const pipelineRunConfiguration = runConfiguration(
  'pipeline',
  { Local: 'Local', LocalSingle: 'Local single threaded', Remote: 'Remote' },
  {
    variables: variableTable('configurationVariables'),
    rowSetSize: text(`${ENGINE}/rowset_size`, {
      label: 'Row set size',
      help: 'Below 4,096 it is the number of rows in a batch.',
      initial: '10000',
      variables: true,
      ...local,
    }),
    isTransactional: transactional,
    safeMode: flag(`${ENGINE}/safe_mode`, {
      label: 'Safe mode',
      help: 'Rows from several hops must agree in their field names too.',
      ...local,
    }),
  },
);

export const workflowRunConfiguration = runConfiguration(
  'workflow',
  { Local: 'Local', Remote: 'Remote' },
  { isTransactional: transactional },
);

export const server: MetadataKind = {
  type: 'server',
  noun: 'server',
  icon: Server,
  help: "A hop-server, Sluice's or Apache Hop's, that remote run configurations can name.",
  test: async (stored, variables) => (await import('../../remote/servers')).testServer(stored, variables),
  settings: {
    host: text('hostname', { label: 'Host', initial: 'localhost', variables: true }),
    port: text('port', { label: 'Port', initial: '8085', variables: true }),
    path: text('webAppName', { label: 'Web app name', variables: true }),
    user: text('username', { label: 'User', initial: 'cluster', variables: true }),
    password: password('password'),
    https: flag('sslMode', { label: 'Use HTTPS' }),
    proxyHost: text('proxyHostname', {
      label: 'Proxy host',
      help: 'For hop-run. A browser has its own settings.',
      advanced: true,
      variables: true,
    }),
    proxyPort: text('proxyPort', { label: 'Proxy port', advanced: true, variables: true }),
    unproxied: text('nonProxyHosts', { label: 'Hosts that need no proxy', advanced: true, variables: true }),
  },
};
