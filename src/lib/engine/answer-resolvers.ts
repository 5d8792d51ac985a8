// Runs the pipelines of the resolvers that some transforms or an action use, before those start.
import { textFormatter } from '$lib/data/convert';
import { UserError } from '$lib/data/errors';
import { bucketCountFor, bucketOf, javaHash } from '$lib/data/java-hash';
import { unpack } from '$lib/data/packing';
import type { Flow, FlowNode } from '$lib/model/flow/flow';
import { jsonText, type Json } from '$lib/model/json-document';
import { readSettings } from '$lib/model/settings/read';
import { mapTexts, textsWithRole } from '$lib/model/settings/values';
import { ChildRuns } from './child-runs';
import type { BaseRun } from './flow-run';
import { Stopped } from './gate';
import { withInherited } from './parameters';
import { Handover } from './pipeline/handover';
import type { CallStreams } from './pipeline/call-desk';
import { Unanswered, type Resolver } from './resolvers';

type Run = BaseRun<Flow>;

export async function answerResolvers(run: Run, nodes: readonly FlowNode[], server: string): Promise<void> {
  const { variables } = run.scope;
  // What an earlier action was told may be out of date.
  variables.resolvers = new Map(
    Array.from(variables.resolvers, ([name, resolver]) => [name, { ...resolver, answers: undefined }]),
  );
  for (const text of await textsOf(run, nodes, server)) {
    for (let question; (question = firstQuestion(run, text));) {
      const resolver = variables.resolvers.get(question.resolver)!;
      const answer = await ask(run, question, resolver);
      const answers = new Map(resolver.answers).set(question.argument, answer);
      variables.resolvers = new Map(variables.resolvers).set(question.resolver, { ...resolver, answers });
    }
  }
}

function firstQuestion({ scope }: Run, text: string): Unanswered | undefined {
  try {
    scope.variables.resolve(text);
  } catch (error) {
    // Any other fault is reported where the text is used, with its place.
    if (error instanceof Unanswered) return error;
  }
  return undefined;
}

/** Those of their settings, and of the metadata that they name. */
async function textsOf(
  { runtime, kind, scope }: Run,
  nodes: readonly FlowNode[],
  server: string,
): Promise<Set<string>> {
  const texts = new Set<string>();
  const addAll = (value: Json | undefined): void => {
    if (typeof value === 'string') texts.add(value);
    else if (typeof value === 'object') Object.values(value ?? {}).forEach(addAll);
  };
  if (server) addAll(await runtime.metadata.load('server', scope.variables.expand(server)));
  for (const node of nodes) {
    const schema = runtime.catalogue.of(kind).get(node.type)?.settings ?? {};
    const values = readSettings(schema, node.element);
    mapTexts(schema, values, (text) => (texts.add(text), text));
    for (const { text, setting } of textsWithRole(schema, values, 'metadata'))
      if (text) addAll(await runtime.metadata.load(setting.of ?? '', scope.variables.expand(text)));
  }
  return texts;
}

/** The first row, as a JSON object of texts. */
async function ask(
  run: Run,
  { resolver: name, argument }: Unanswered,
  { options }: Resolver,
): Promise<string> {
  const option = (key: string): string => run.scope.variables.expand(jsonText(options[key]));
  const tapped = option('outputTransformName');
  if (!option('filename') || !tapped)
    throw new UserError(`The variable resolver '${name}' needs a pipeline and an output transform.`);
  const streams: CallStreams = { tapped, input: new Handover(), output: new Handover() };
  const first = streams.output.take().finally(() => streams.output.close());
  const result = await run.children.run(
    {
      ...(await run.children.open('pipeline', option('filename'))),
      runConfiguration: option('runConfigurationName') || 'local',
      parameters: withInherited({ [option('expressionVariableName')]: argument }),
      streams,
      // Its rows may be secrets, which a louder log would show.
      logLevel: run.log.shows('Error') ? 'Error' : 'Nothing',
    },
    ChildRuns.unwatched(run),
  );
  streams.output.close();
  if (result.failure) throw new UserError(`#{${name}:${argument}} failed. ${result.failure.message}`);
  if (result.stopped) throw new Stopped();
  const rows = await first;
  if (!rows) throw new UserError(`#{${name}:${argument}} has no value: '${tapped}' gave no row.`);
  const batch = unpack(rows);
  const entries = batch.fields.map((field, index) => [
    field.name,
    textFormatter(field)(batch.value(0, index)),
  ]);
  // Hop lists them in the order of a Java hash table.
  const buckets = bucketCountFor(entries.length, 16);
  const place = ([key]: (string | null)[]): number => bucketOf(javaHash(key, 'String'), buckets);
  return JSON.stringify(Object.fromEntries(entries.sort((a, b) => place(a) - place(b))));
}
