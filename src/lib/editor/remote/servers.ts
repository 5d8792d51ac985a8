// What the editor asks of a server outside a run. Import it on first use.
import { messageOf, UserError } from '$lib/data/errors';
import { loadRunConfiguration } from '$lib/engine/project/run-configuration';
import type { RemoteFile, RemoteState, RemoteTicket } from '$lib/engine/run-types';
import type { Variables } from '$lib/engine/variables';
import type { JsonObject } from '$lib/model/json-document';
import type { Settings } from '$lib/model/settings/setting';
import { Connection } from '$lib/remote/connection';
import { ConnectionProblem, identify } from '$lib/remote/identify';
import type { FieldsQuestion } from '$lib/remote/messages/native';
import { guessOnServer, NativeRun } from '$lib/remote/native-client';
import { loadServerAddress, serverAddress } from '$lib/remote/server-address';
import { fetchFiles } from '$lib/remote/transfer';
import { browserNetwork } from '$lib/storage/host/network';
import { fileSystemOf, PROJECT_HOME } from '$lib/storage/runner';
import type { FlowEditor } from '../document/flow-editor.svelte';
import type { Verdict } from '../forms/open-forms';
import { loadRunOptions, valuesOf } from '../run/run-options';

export async function testServer(stored: JsonObject, variables: Variables): Promise<Verdict> {
  try {
    const identity = await identify(new Connection(serverAddress(stored, variables), browserNetwork));
    const message =
      identity.product === 'Sluice'
        ? `It is Sluice ${identity.version}, and takes the login.`
        : "It is Apache Hop's server, and takes the login. It runs pipelines and workflows, but takes no data files and gives no previews.";
    return { isGood: true, title: 'Connected', message };
  } catch (error) {
    return {
      isGood: false,
      title: error instanceof ConnectionProblem ? error.kind : 'Not connected',
      message: messageOf(error),
    };
  }
}

async function connect(editor: FlowEditor, server: string): Promise<Connection> {
  const variables = editor.variables.copy();
  variables.setAll(valuesOf(editor, await loadRunOptions(editor)));
  return new Connection(
    await loadServerAddress(editor.project.metadata, variables.resolve(server), variables),
    browserNetwork,
  );
}

/** Gives the paths under which they were stored. */
export async function bringBack(
  editor: FlowEditor,
  { server, id }: RemoteTicket,
  wanted: readonly RemoteFile[],
  onProgress: (bytes: RemoteState['bytes']) => void,
): Promise<string[]> {
  const run = new NativeRun(await connect(editor, server), id);
  const download = run.download.bind(run);
  return fetchFiles(wanted, {
    files: fileSystemOf(editor.project.record),
    roots: [PROJECT_HOME],
    download,
    onProgress,
  });
}

/** On the server of the run configuration that the flow last ran with. Undefined where that is a local one. */
export async function guessRemotely(
  editor: FlowEditor,
  question: FieldsQuestion,
): Promise<Settings | undefined> {
  const { configuration } = await loadRunOptions(editor);
  const { remote } = await loadRunConfiguration(editor.project.metadata, editor.flow.kind, configuration);
  if (!remote) return undefined;
  const connection = await connect(editor, remote.server);
  if ((await identify(connection)).product !== 'Sluice')
    throw new UserError(
      `${question.path} is not in the project, and Apache Hop's server cannot be asked for its fields.`,
    );
  return guessOnServer(connection, question);
}
