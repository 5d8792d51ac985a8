// Running a pipeline's unit tests in the editor.
import { loadMappedRows, type DataSetUse } from '$lib/actions/testing/data-set';
import { compareWithGolden, type Comparison } from '$lib/actions/testing/golden';
import {
  metadataOfTest,
  pipelinePath,
  setUpTest,
  type TestContext,
  type TestSetup,
} from '$lib/actions/testing/test-setup';
import type { Batch } from '$lib/data/batch';
import { messageOf, UserError } from '$lib/data/errors';
import { unpack } from '$lib/data/packing';
import { MetadataStore } from '$lib/engine/project/metadata';
import { Variables } from '$lib/engine/variables';
import { saveFlow, type Pipeline } from '$lib/model/flow/flow';
import type { JsonObject } from '$lib/model/json-document';
import { fileSystemOf, projectPathOf, runInBrowser } from '$lib/storage/runner';
import { localWorkspace } from '../databases/reaching/run-route';
import type { FlowEditor } from '../document/flow-editor.svelte';
import type { OpenProject } from '../project/open-project.svelte';

export interface GoldenCheck extends Comparison {
  readonly use: DataSetUse;
  readonly isMet: boolean;
}

export interface TestOutcome {
  readonly hasPassed: boolean;
  /** Why there is nothing to compare. */
  readonly failure?: string;
  readonly checks: readonly GoldenCheck[];
}

export function testContext(project: OpenProject): TestContext {
  const variables = new Variables(project.workspace.variables);
  return { metadata: project.metadata, files: fileSystemOf(project.record), variables };
}

export async function testsOf({ project, path }: FlowEditor): Promise<JsonObject[]> {
  const { files, variables, metadata } = testContext(project);
  const all = await metadata.all('unit-test');
  return all.filter((test) => projectPathOf(files.resolve(pipelinePath(test, variables))) === path);
}

/** Runs the pipeline as it is on the canvas, and gives what reached each transform with a golden data set. */
export async function rowsUnderTest(
  editor: FlowEditor,
  test: JsonObject,
  setup: TestSetup,
  signal?: AbortSignal,
): Promise<Map<string, Batch[]>> {
  const { project, flow, path } = editor;
  await project.saved();
  const received = new Map(setup.golden.map(({ transform }) => [transform, [] as Batch[]]));
  const request = {
    kind: flow.kind,
    path: path!,
    content: saveFlow(flow),
    runConfiguration: 'local',
    logLevel: 'Error',
    parameters: setup.variables,
    substitutes: setup.substitutes,
    wholeSamples: [...received.keys()],
  } as const;
  const workspace = await localWorkspace(editor);
  const context = testContext(project);
  const metadata = new MetadataStore(context.files, workspace.metadataFolders, workspace.metadata);
  const { overrides } = await metadataOfTest({ ...context, metadata }, test);
  const control = runInBrowser(project.record, { ...workspace, metadata: overrides }, request, (events) => {
    for (const event of events)
      if (event.type === 'rows') received.get(event.transform)?.push(unpack(event.rows));
  });
  if (signal?.aborted) control.stop();
  signal?.addEventListener('abort', control.stop);
  const { status, failure } = await control.finished;
  if (status !== 'Finished') throw new UserError(failure?.message ?? 'Its pipeline was stopped.');
  return received;
}

export async function runTest(
  editor: FlowEditor,
  test: JsonObject,
  signal: AbortSignal,
): Promise<TestOutcome> {
  try {
    const context = testContext(editor.project);
    const setup = await setUpTest(context, test, editor.flow as Pipeline);
    if (setup.golden.length === 0)
      throw new UserError('It checks nothing: no transform of this pipeline has a golden data set in it.');
    const received = await rowsUnderTest(editor, test, setup, signal);
    const checks: GoldenCheck[] = [];
    for (const use of setup.golden) {
      const comparison = compareWithGolden(
        received.get(use.transform)!,
        await loadMappedRows(context, use),
        use,
      );
      const isMet = comparison.differing.size === 0 && comparison.actual.length === comparison.golden.length;
      checks.push({ ...comparison, use, isMet });
    }
    return { hasPassed: checks.every(({ isMet }) => isMet), checks };
  } catch (error) {
    return { hasPassed: false, failure: messageOf(error), checks: [] };
  }
}
