import { UserError } from '$lib/data/errors';
import { checkFlows } from '$lib/engine/check/check-flow';
import { checkMetadata, flowsBelow } from '$lib/engine/check/check-project';
import type { Finding } from '$lib/engine/check/finding';
import type { Host } from '$lib/engine/host';
import { isBelow } from '$lib/engine/paths';
import { MetadataStore } from '$lib/engine/project/metadata';
import type { Workspace } from '$lib/engine/project/project';
import type { FlowKind } from '$lib/model/flow/flow';
import { standardCatalogue } from '$lib/workers/catalogue';
import { EXIT } from '../command-line';
import type { RunOptions } from './options';

/** Prints what it finds in one file and those that it calls, or else in the whole project. Returns the exit code. */
export async function check(
  { files, systemProperties }: Host,
  workspace: Workspace,
  { parameters }: RunOptions,
  only?: readonly [path: string, kind: FlowKind],
): Promise<number> {
  const home = workspace.variables.PROJECT_HOME;
  if (!only && !home)
    throw new UserError('There is no project here to check. Name one with -j or -e, or a file with -f.');
  const setting = {
    catalogue: standardCatalogue,
    files,
    metadata: new MetadataStore(files, workspace.metadataFolders, workspace.metadata),
    variables: { ...systemProperties, ...workspace.variables },
    parameters,
  };
  const flows = new Map(only ? [only] : await flowsBelow(files, home));
  const findings = [...(await checkFlows(flows, setting)), ...(only ? [] : await checkMetadata(setting))];
  const errors = findings.filter(({ level }) => level === 'error').length;
  const summary = `Checked ${counted(flows.size, 'file')}: ${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}.`;
  const text = [...findings.map((finding) => describe(finding, home)), summary].join('\n');
  // The process exits next, and a pipe takes a long text in pieces.
  await new Promise((written) => process.stdout.write(`${text}\n`, written));
  return errors > 0 ? EXIT.failure : EXIT.success;
}

function describe({ level, file, place, message }: Finding, home: string | undefined): string {
  const name = home && isBelow(file, home) ? file.slice(home.length).replace(/^\//, '') : file;
  return [name, level, place, message].filter(Boolean).join(': ');
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
