import { messageOf } from '$lib/data/errors';
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import { loadRunConfiguration } from '$lib/engine/project/run-configuration';
import { saveFlow } from '$lib/model/flow/flow';
import { runInBrowser } from '$lib/storage/runner';
import { untrack } from 'svelte';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { runPathOf } from '../run/launch';
import { loadRunOptions, valuesOf } from '../run/run-options';
import { rowsOfPin } from './pinning';
import { Sampler, type GivenRows, type Samples, type Sampling } from './sampler';

/** No file can have a colon in its name. */
const CONFIGURATION = 'live: sample';

interface Subject {
  readonly layout: PipelineLayout;
  readonly transform: string;
}

export interface Seen extends Subject {
  readonly samples: Samples;
  /** Why nothing could run. */
  readonly problem?: string;
}

/** One is enough, as one pipeline is on the screen, and so their memory does not add up. */
const sampler = new Sampler();
const numbers = new WeakMap<object, number>();
let lastNumber = 0;

/** The rows of a transform, kept up to date. Make it while a component starts. */
export class LiveRows {
  seen = $state.raw<Seen>();
  isBusy = $state(false);
  private refreshes = $state(0);

  /** With `draftPauseMs` it is for a form: it waits for a pause in typing, and the transform's own pin is left out. */
  constructor(
    private readonly editor: FlowEditor,
    subjectOf: () => Subject | undefined,
    private readonly draftPauseMs?: number,
  ) {
    const outside = $derived(outsideOf(editor));
    $effect(() => {
      const subject = subjectOf();
      void [outside, editor.pins, this.refreshes];
      this.isBusy = !!subject;
      if (!subject) return void (this.seen = undefined);
      const stopping = new AbortController();
      const look = (): void => void this.look(subject, outside, stopping.signal);
      const timer = draftPauseMs ? setTimeout(look, draftPauseMs) : void untrack(look);
      return () => {
        clearTimeout(timer);
        stopping.abort();
      };
    });
  }

  /** For what has changed unseen, such as the time or a table. */
  refresh(): void {
    sampler.forget();
    this.refreshes++;
  }

  private async look(subject: Subject, outside: string, signal: AbortSignal): Promise<void> {
    let seen: Seen;
    try {
      const samples = await sampler.sample(subject.transform, {
        ...(await this.sampling(subject, outside)),
        signal,
      });
      seen = { ...subject, samples: samples! };
    } catch (error) {
      seen = { ...subject, samples: new Map(), problem: messageOf(error) };
    }
    if (!signal.aborted) [this.seen, this.isBusy] = [seen, false];
  }

  private async sampling({ layout, transform }: Subject, outside: string): Promise<Sampling> {
    const { editor } = this;
    const { project } = editor;
    const options = await loadRunOptions(editor);
    const parameters = valuesOf(editor, options);
    const chosen = await loadRunConfiguration(project.metadata, 'pipeline', options.configuration).catch(
      () => undefined,
    );
    const configuration = {
      name: CONFIGURATION,
      engineRunConfiguration: { LocalSingle: {} },
      configurationVariables: Object.entries(chosen?.variables ?? {}).map(([name, value]) => ({
        name,
        value,
      })),
    };
    const local = editor.mayUseDatabases
      ? await (await import('../databases/reaching/run-route')).localWorkspace(editor)
      : project.workspace;
    const workspace = {
      ...local,
      metadata: { ...local.metadata, 'pipeline-run-configuration': [configuration] },
    };
    const pins = [...editor.pins].filter(([name]) => !this.draftPauseMs || name !== transform);
    const request = {
      kind: 'pipeline',
      path: runPathOf(editor),
      runConfiguration: CONFIGURATION,
      parameters,
      logLevel: 'Nothing',
    } as const;
    return {
      layout,
      given: new Map(
        pins.map(([name, pin]): [string, GivenRows] => [
          name,
          { ...pin, rows: () => rowsOfPin(editor, pin) },
        ]),
      ),
      stamp: JSON.stringify([outside, parameters, configuration]),
      start: (own, onEvents) =>
        runInBrowser(
          project.record,
          workspace,
          { ...request, ...own, content: saveFlow(layout.pipeline) },
          onEvents,
        ),
    };
  }
}

function outsideOf(editor: FlowEditor): string {
  const { project, flow, path: own } = editor;
  const databases = editor.mayUseDatabases ? project.databases.state : project;
  if (!numbers.has(databases)) numbers.set(databases, ++lastNumber);
  const files = project.entries.filter(({ path, kind }) => kind === 'file' && path !== own);
  return JSON.stringify([
    project.id,
    runPathOf(editor),
    numbers.get(databases),
    project.workspace.variables,
    flow.parameters,
    files.map(({ path, size, modified }) => [path, size, modified]),
  ]);
}
