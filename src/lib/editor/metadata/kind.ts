import type { Variables } from '$lib/engine/variables';
import type { JsonObject } from '$lib/model/json-document';
import { table, text, type Schema, type TableSetting, type TextSetting } from '$lib/model/settings/setting';
import type { IconNode } from 'lucide';
import type { Verdict } from '../forms/open-forms';
import type { OpenProject } from '../project/open-project.svelte';

/** One of Hop's types of metadata. Its settings' keys are JSON paths. */
export interface MetadataKind {
  /** The name of its folder. */
  readonly type: string;
  /** In lower case, as in a sentence. */
  readonly noun: string;
  readonly icon: IconNode;
  readonly help: string;
  /** Sluice keeps it for Hop, and its own runs make no use of it. */
  readonly forHopOnly?: boolean;
  readonly settings: Schema;
  /** A form of its own, in place of that of `settings`. It gives the name that the object has afterwards. */
  edit?(project: OpenProject, name: string): Promise<string | undefined>;
  /** Tries it out as it would be stored. */
  test?(stored: JsonObject, variables: Variables): Promise<Verdict>;
}

export const description = text('description', { label: 'Description' });

export function password(key: string, label = 'Password'): TextSetting {
  return text(key, {
    label,
    role: 'secret',
    variables: true,
    help: 'Anyone with the file can read it. A ${VARIABLE} keeps it out.',
  });
}

export function pipelineFile(key: string, label: string): TextSetting {
  return text(key, { label, role: 'file', of: 'pipeline', variables: true });
}

export function metadataName(key: string, label: string, of: string): TextSetting {
  return text(key, { label, role: 'metadata', of });
}

const variableColumns = {
  name: text('name', { label: 'Name' }),
  value: text('value', { label: 'Value', variables: true }),
  description,
};

export function variableTable(key: string): TableSetting<typeof variableColumns> {
  return table(key, { label: 'Variables', columns: variableColumns });
}
