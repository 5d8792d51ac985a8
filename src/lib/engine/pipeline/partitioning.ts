// A partitioned transform runs a copy for each partition of a schema.
import { UserError } from '$lib/data/errors';
import { findField, UnknownFieldError } from '$lib/data/field';
import { findNode, type Pipeline, type TransformNode } from '$lib/model/flow/flow';
import { PARTITIONING_SCHEMA } from '$lib/model/flow/schemas';
import { PARTITION_SCHEMA_SETTINGS } from '$lib/model/partition-schema';
import { checkSettings } from '$lib/model/settings/check';
import { readJsonSettings } from '$lib/model/settings/json';
import { readSettings } from '$lib/model/settings/read';
import { initialSettings } from '$lib/model/settings/values';
import type { MetadataStore } from '../project/metadata';
import { resolveSettings, wholeNumber } from '../resolve-settings';
import type { Variables } from '../variables';
import type { CopyState } from './copy-state';
import type { Partitioning } from './executor';
import type { PipelineLayout } from './layout';

export async function planPartitioning(
  node: TransformNode,
  { metadata, variables }: { metadata: MetadataStore; variables: Variables },
  mostPartitions: number,
): Promise<Partitioning | undefined> {
  const chosen = readSettings(PARTITIONING_SCHEMA, node.element);
  if (chosen.method === 'none') return undefined;
  const { method, schema, field } = resolveSettings(PARTITIONING_SCHEMA, chosen, variables);
  const stored = schema === '' ? undefined : await metadata.load('partition', schema);
  // Hop takes a schema that it cannot find for a new one.
  const { isNumbered, count, ids } = stored
    ? readJsonSettings(PARTITION_SCHEMA_SETTINGS, stored)
    : initialSettings(PARTITION_SCHEMA_SETTINGS);
  const length = isNumbered ? wholeNumber(variables.resolve(count), 'Number of partitions') : ids.length;
  if (length < 1 || length > mostPartitions) {
    throw new UserError(
      `The partition schema '${schema}' must have 1 to ${mostPartitions} partitions, not ${length}.`,
    );
  }
  return {
    method: method === 'Mirror' ? 'mirror' : 'remainder',
    schema,
    field,
    ids: Array.from({ length }, (_, index) => (isNumbered ? `Partition-${index + 1}` : ids[index].id)),
    isSchemaMissing: !stored && schema !== '',
  };
}

/** The variables that tell a copy its partition. */
export function enterPartition({ transform: { partitioning }, id, log }: CopyState): Record<string, string> {
  if (!partitioning) return {};
  const { schema, ids, isSchemaMissing } = partitioning;
  if (isSchemaMissing && id.copy === 0)
    log.warn(`There is no partition schema called '${schema}', so there are ${ids.length} partitions.`);
  return {
    'Internal.Transform.Partition.ID': ids[id.copy],
    'Internal.Transform.Partition.Number': String(id.copy).padStart(3, '0'),
  };
}

export function partitionProblem(
  pipeline: Pipeline,
  layout: PipelineLayout,
  node: TransformNode,
): string | undefined {
  const own = readSettings(PARTITIONING_SCHEMA, node.element);
  const [problem] = checkSettings(PARTITIONING_SCHEMA, own);
  if (problem) return problem;
  const schema = schemaOf(node);
  for (const edge of layout.edges) {
    if (edge.to !== node.name || schemaOf(findNode(pipeline, edge.from)!) === schema) continue;
    if (edge.isInfo) return infoMismatch(edge.from, node.name, schema);
    // With no fields they may only be unknown as yet, and so may a variable's value.
    const fields = layout.fieldsOn(edge);
    const isMissing = fields.length > 0 && !/\$\{|%%/.test(own.field) && findField(fields, own.field) < 0;
    if (own.method === 'ModPartitioner' && isMissing)
      return `Partitioning: ${new UnknownFieldError(own.field, fields).message}`;
  }
  return undefined;
}

function schemaOf({ element }: TransformNode): string | undefined {
  const { method, schema } = readSettings(PARTITIONING_SCHEMA, element);
  return method === 'none' ? undefined : schema;
}

/** In Hop's words, since workflows search the log for them. */
function infoMismatch(source: string, reader: string, readersSchema: string | undefined): string {
  return readersSchema === undefined
    ? `The info transform to read data from called [${source}] is partitioned when transform [${reader}] isn't.  Make sure both are partitioned or neither.`
    : `When reading from info transforms and running partitioned the source transform needs to be partitioned in the same way. Give '${source}' the schema '${readersSchema}'.`;
}
