import { choice, flag, text, type Schema } from '$lib/model/settings/setting';
import { CirclePlay, Server } from 'lucide';
import { description, metadataName, password, variableTable, type MetadataKind } from '../kind';

const ENGINE = 'engineRunConfiguration/*';
const remote = { when: { engine: 'Remote' } };
const local = { advanced: true, when: { engine: ['Local', 'LocalSingle'] } };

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
        help: 'Hop can run there. Sluice refuses a remote run.',
      },
      remoteConfiguration: text(`${ENGINE}/run_config`, {
        label: 'Run configuration on the server',
        suggestions: ['local'],
        ...remote,
      }),
      sendsFiles: flag(`${ENGINE}/export_resources`, { label: 'Send the files that it calls', ...remote }),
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
  {},
);

export const server: MetadataKind = {
  type: 'server',
  noun: 'server',
  icon: Server,
  help: 'A Hop Server that remote run configurations can name.',
  forHopOnly: true,
  settings: {
    host: text('hostname', { label: 'Host', initial: 'localhost', variables: true }),
    port: text('port', { label: 'Port', initial: '8085', variables: true }),
    path: text('webAppName', { label: 'Web app name', variables: true }),
    user: text('username', { label: 'User', variables: true }),
    password: password('password'),
    https: flag('sslMode', { label: 'Use HTTPS' }),
    proxyHost: text('proxyHostname', { label: 'Proxy host', advanced: true, variables: true }),
    proxyPort: text('proxyPort', { label: 'Proxy port', advanced: true, variables: true }),
    unproxied: text('nonProxyHosts', { label: 'Hosts that need no proxy', advanced: true, variables: true }),
  },
};
