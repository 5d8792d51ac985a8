// Comparing and restoring the versions of a file.
import { UserError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';
import { catalogue } from '$lib/look/declarations';
import { flowKindOf, openFlow } from '$lib/model/flow/flow';
import { contentOf, type Moment, type MomentContent } from '$lib/storage/history';
import type { OpenProject } from '../project/open-project.svelte';
import { capitalised } from '../ui/format';
import { compareFlows, textDifferences, type Comparison, type Difference } from './compare';

export interface Compared {
  readonly comparison?: Comparison;
  readonly groups: readonly { title: string; differences: readonly Difference[] }[];
}

/** With no moment, the file as it is now. */
export async function versionAt(project: OpenProject, path: string, moment?: Moment): Promise<MomentContent> {
  await project.saved();
  const content = moment ? await contentOf(moment) : { bytes: await project.files.read(path) };
  if (!content)
    throw new UserError('That version has just been let go, to keep the history within its budget.');
  return content;
}

export async function compareVersions(path: string, older: Uint8Array, newer: Uint8Array): Promise<Compared> {
  const kind = flowKindOf(path);
  if (!kind) {
    const differences = textDifferences(decodeUtf8(older), decodeUtf8(newer));
    return { groups: differences.length > 0 ? [{ title: path, differences }] : [] };
  }
  const [before, after] = [older, newer].map((bytes) => openFlow(kind, bytes));
  await Promise.all([catalogue.loadFor(before), catalogue.loadFor(after)]);
  const comparison = compareFlows(before, after);
  const groups = [
    ...comparison.nodes.map(({ node, change, differences }) => ({ change, what: node.name, differences })),
    ...comparison.hops.map(({ hop, change }) => {
      const state =
        change === 'changed'
          ? `, now ${hop.enabled ? hop.tone.replace('plain', 'enabled') : 'disabled'}`
          : '';
      return { change, what: `the hop from ${hop.from} to ${hop.to}${state}`, differences: [] };
    }),
    {
      change: comparison.differences.length > 0 ? 'changed' : 'same',
      what: `the ${kind}`,
      differences: comparison.differences,
    },
  ];
  return {
    comparison,
    groups: groups
      .filter(({ change }) => change !== 'same')
      .map(({ change, what, differences }) => ({ title: `${capitalised(change)}: ${what}`, differences })),
  };
}

/** What is there now becomes a version, and in an open tab undo brings it back too. */
export async function restore(project: OpenProject, moment: Moment): Promise<void> {
  const { path } = moment;
  const { bytes } = await versionAt(project, path, moment);
  project.versions.endVersion(path);
  await project.files.write(path, bytes);
  await project.tabs.reload([path]);
}
