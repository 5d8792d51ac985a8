import type { FlowNode } from '$lib/model/flow/flow';
import { PARTITIONING_SCHEMA } from '$lib/model/flow/schemas';
import { readSettings } from '$lib/model/settings/read';

/** How a partitioned transform is marked. */
export function partitioningLabel({ element }: FlowNode): { short: string; long: string } | undefined {
  const { method, schema, field } = readSettings(PARTITIONING_SCHEMA, element);
  if (method === 'none') return undefined;
  const partitions = schema ? `the partitions of '${schema}'` : 'four partitions';
  return method === 'Mirror'
    ? { short: 'mirror', long: `Every row goes to each of ${partitions}` }
    : { short: field, long: `Rows are split by '${field}' into ${partitions}` };
}
