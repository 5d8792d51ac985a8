// The coordinator's side of the calls that a pipeline's transforms make.
import { UserError } from '$lib/data/errors';
import type { PackedBatch } from '$lib/data/packing';
import type { Flow, Pipeline } from '$lib/model/flow/flow';
import { ChildRuns } from '../child-runs';
import type { BaseRun } from '../flow-run';
import { Gate, Stopped } from '../gate';
import { formatLogLine } from '../log';
import { calledWith } from '../parameters';
import type { Call } from '../plugin/call';
import { liveResult, plainResult, type PlainResult } from '../plain-result';
import { EMPTY_RESULT } from '../result';
import type { RunCommand } from '../run-types';
import type { VariableValues } from '../variables';
import { Handover } from './handover';

/** The rows that go into a called pipeline, and those that come out. */
export interface CallStreams extends Pick<Call, 'fed' | 'tapped'> {
  readonly input: Handover<PackedBatch>;
  readonly output: Handover<PackedBatch>;
}

/** An error would lose its class on the way to a worker. */
export type CallReply = { readonly result: PlainResult; readonly log: string } | { readonly refusal: string };

export class CallDesk {
  private readonly gate = new Gate();
  private readonly warnedOf = new Set<string>();
  private readonly streams = new Map<string, CallStreams>();

  constructor(private readonly run: BaseRun<Pipeline>) {}

  async call(id: string, call: Call, previous: PlainResult): Promise<CallReply> {
    const { fed, tapped } = call;
    const streams: CallStreams = { fed, tapped, input: new Handover(), output: new Handover() };
    if (fed || tapped) this.streams.set(id, streams);
    let log = '';
    try {
      const opened = await this.run.children.open(call.kind, call.path, call.content);
      await this.gate.pass();
      const parameters = this.passed(call.parameters, opened.flow);
      const blanked = call.inherits ? [] : Object.entries(parameters).filter(([, value]) => value === '');
      const result = await this.run.children.run(
        {
          ...opened,
          runConfiguration: call.runConfiguration,
          parameters: calledWith({ ...call, parameters }),
          variables: Object.fromEntries(blanked),
          previous: liveResult(previous),
          streams: this.streams.get(id),
          logCopy: call.keepsLog ? (line) => (log += `${formatLogLine(line)}\n`) : undefined,
        },
        ChildRuns.quiet(this.run),
      );
      return { result: plainResult(result), log };
    } catch (error) {
      if (error instanceof Stopped) return { result: plainResult({ ...EMPTY_RESULT, stopped: true }), log };
      if (error instanceof UserError) return { refusal: error.message };
      throw error;
    } finally {
      streams.input.close();
      streams.output.close();
    }
  }

  async feed(id: string, rows?: PackedBatch): Promise<void> {
    const input = this.streams.get(id)?.input;
    return rows ? input?.put(rows) : input?.close();
  }

  async read(id: string): Promise<PackedBatch | undefined> {
    const rows = await this.streams.get(id)?.output.take();
    if (!rows) this.streams.delete(id);
    return rows;
  }

  command(command: RunCommand): void {
    if (command === 'stop') this.gate.stop();
    else this.gate.setPaused(command === 'pause');
  }

  /** No child outlives the pipeline. */
  close(): Promise<void> {
    this.gate.stop();
    this.run.children.command('stop');
    return this.run.children.ended();
  }

  /** As in Hop, a workflow takes only the parameters that it declares. */
  private passed(given: VariableValues, { kind, parameters }: Flow): VariableValues {
    if (kind === 'pipeline') return given;
    const entries = Object.entries(given).filter(([name]) => {
      if (parameters.some((parameter) => parameter.name === name)) return true;
      if (!this.warnedOf.has(name))
        this.run.log.warn(`The workflow has no parameter called ${name}, so that value is not passed.`);
      this.warnedOf.add(name);
      return false;
    });
    return Object.fromEntries(entries);
  }
}
