// The tree of XML output (advanced), as settings.
import { UserError } from '$lib/data/errors';
import { requireField, type Field } from '$lib/data/field';
import {
  choice,
  flag,
  table,
  text,
  type Schema,
  type SettingsOf,
  type TableSetting,
} from '$lib/model/settings/setting';
import { elementFor, formatColumns, requireXmlName } from './xml-settings';

/** A schema cannot hold itself, so it is laid out to this depth. */
const MAX_LEVELS = 16;
const advanced = true;

const NODE = {
  name: text('name', { label: 'Name', variables: true }),
  kind: choice('kind', {
    label: 'Kind',
    options: { Element: 'Element', Attribute: 'Attribute', DocumentFragment: 'XML from a field' },
  }),
  field: text('mapped_field', {
    label: 'Field',
    help: 'Its value, or for a group its key.',
    role: 'input-field',
  }),
  isLoop: flag('loop', { label: 'For each row', help: 'Exactly one element has this.' }),
  isGroup: flag('group_by', {
    label: 'Group',
    help: 'For an element around that of the rows: a new one starts whenever its field changes.',
  }),
  otherwise: text('default_value', {
    label: 'Default',
    help: 'For a null, or where it has no field.',
    variables: true,
    advanced,
  }),
  isForced: flag('force_create', { label: 'Write it even for a null', advanced }),
  stripsOuter: flag('strip_outer_fragment_element', { label: "Leave out the XML's outer element", advanced }),
  namespace: text('namespace', { label: 'Namespace', variables: true, advanced }),
  ...formatColumns,
  mask: { ...formatColumns.mask, advanced },
};

export type TreeNode = SettingsOf<typeof NODE> & { children: TreeNode[] };

function childrenAt(level: number): TableSetting {
  const own = Object.entries(NODE).map(([name, setting]) => [name, { ...setting, injectionKey: false }]);
  const columns: Schema =
    level > MAX_LEVELS ? {} : { ...Object.fromEntries(own), children: childrenAt(level + 1) };
  return table('children/node', {
    label: 'Inside it',
    columns,
    rowForField: (field) => ({ name: elementFor(field).element || field.name, field: field.name }),
  });
}

const rootEntries = Object.entries(NODE).map(([name, setting]) => [
  name,
  { ...setting, key: `tree/${setting.key}`, advanced },
]);
const root = Object.fromEntries(rootEntries) as typeof NODE;

export const treeSettings = {
  ...root,
  name: { ...root.name, label: 'Outer element', initial: 'Rows', advanced: false },
  children: {
    ...childrenAt(1),
    key: 'tree/children/node',
    label: 'Inside the outer element',
    help: 'Open a line to put nodes inside it.',
  },
};

export function nodesOf(node: TreeNode): TreeNode[] {
  return [node, ...node.children.flatMap(nodesOf)];
}

/** The elements from the outer one to that of the rows. Throws for a tree that cannot be written. */
export function loopPath(tree: TreeNode, input: readonly Field[]): TreeNode[] {
  const paths: TreeNode[][] = [];
  const visit = (node: TreeNode, above: TreeNode[]): void => {
    if (above.length > MAX_LEVELS) throw new UserError(`The tree has more than ${MAX_LEVELS} levels.`);
    if (node.kind !== 'DocumentFragment') requireXmlName(node.name);
    if (node.field) requireField(input, node.field);
    if (node.isLoop) paths.push([...above, node]);
    for (const child of node.children) visit(child, [...above, node]);
  };
  visit(tree, []);
  if (paths.length !== 1 || paths[0].length < 2 || paths[0].some(({ kind }) => kind !== 'Element'))
    throw new UserError("Exactly one element inside the outer one must have 'For each row'.");
  return paths[0];
}
