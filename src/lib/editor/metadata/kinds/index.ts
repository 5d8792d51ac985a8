import type { MetadataKind } from '../kind';
import { database, mailServer, restConnection } from './connections';
import {
  partitionSchema,
  pipelineLog,
  pipelineProbe,
  schemaDefinition,
  variableResolver,
  webService,
  workflowLog,
} from './others';
import { pipelineRunConfiguration, server, workflowRunConfiguration } from './running';
import { dataSet, unitTest } from './testing';

/** The kinds that have a form. Any other is edited as JSON. */
export const METADATA_KINDS: readonly MetadataKind[] = [
  pipelineRunConfiguration,
  workflowRunConfiguration,
  server,
  dataSet,
  unitTest,
  database,
  restConnection,
  mailServer,
  schemaDefinition,
  partitionSchema,
  variableResolver,
  pipelineLog,
  workflowLog,
  pipelineProbe,
  webService,
];

export function kindOf(type: string): MetadataKind | undefined {
  return METADATA_KINDS.find((kind) => kind.type === type);
}
