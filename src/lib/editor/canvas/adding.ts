// Adding a transform or action through the search.
import type { Declaration } from '$lib/engine/plugin/declaration';
import type { Summary } from '$lib/engine/plugin/summary';
import { catalogue, lookOf, summariesInOrder } from '$lib/look/declarations';
import { centreOf, cornerOf, freePlace, NODE_SPACING, type Point } from '$lib/look/geometry';
import { spliceIntoHop, type HopEnds } from '$lib/look/hops';
import { addNode } from '$lib/model/flow/edit';
import { findNode, freeNodeName } from '$lib/model/flow/flow';
import { withOnlyConnection } from '../databases/only-connection';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { NEEDS_SERVER } from '../remote/needs-server';
import { askToPick } from '../ui/ask';
import { withHop } from './connecting';

interface Joining {
  /** The node that a hop to the new one comes from. */
  readonly from?: string;
  /** The hop to splice the new one into. */
  readonly into?: HopEnds;
}

/** Gives the name of what was added around `centre`. */
export async function addAt(
  editor: FlowEditor,
  centre: Point,
  joining: Joining = {},
): Promise<string | undefined> {
  const { from, into } = joining;
  const declaration = await search(editor, centre, ({ hasMainInput, takesHops }) =>
    into ? hasMainInput : from === undefined || takesHops,
  );
  if (!declaration) return undefined;
  const settings = await withOnlyConnection(editor, declaration);
  const name = freeNodeName(editor.flow, declaration.name);
  const added = addNode(
    editor.flow,
    declaration,
    { name, ...editor.view!.onGrid(cornerOf(centre)) },
    settings,
  );
  const joined = from === undefined ? added : await withHop(editor, added, { from, to: name });
  editor.edit(() => (into ? spliceIntoHop(added, name, into) : (joined ?? added)));
  return name;
}

/** To the right of a node, with a hop from it. */
export async function addAfter(editor: FlowEditor, from: string): Promise<void> {
  const { x, y } = findNode(editor.flow, from)!;
  const place = freePlace(editor.flow, { x: x + NODE_SPACING.x, y });
  await reveal(editor, addAt(editor, centreOf(place), { from }));
}

/** After the selected node if there is one, else where there is room. */
export async function addByKeyboard(editor: FlowEditor): Promise<void> {
  if (editor.selectedNode) return addAfter(editor, editor.selectedNode.name);
  const { x, y } = editor.view!.centre;
  const place = freePlace(editor.flow, { x: x - 2 * NODE_SPACING.x, y: y - NODE_SPACING.y });
  await reveal(editor, addAt(editor, centreOf(place)));
}

async function reveal(editor: FlowEditor, adding: Promise<string | undefined>): Promise<void> {
  const name = await adding;
  if (name) await editor.view?.reveal(name);
}

async function search(
  editor: FlowEditor,
  at: Point,
  fits: (summary: Summary) => boolean,
): Promise<Declaration | undefined> {
  const { kind, nodes } = editor.flow;
  const isSecondStart = (type: string): boolean =>
    kind === 'workflow' && !!catalogue.actions.get(type)?.isStart && nodes.some((node) => node.type === type);
  const items = summariesInOrder(kind)
    .filter((summary) => fits(summary) && !isSecondStart(summary.type))
    .map((declaration) => {
      const { name, category, tags, type, help } = declaration;
      return {
        type,
        label: name,
        group: category,
        tags: [...tags, type],
        help,
        note: declaration.needs && NEEDS_SERVER,
        ...lookOf(declaration),
      };
    });
  const title = `Add ${editor.noun}`;
  const near = editor.view!.toWindow(at);
  const chosen = await askToPick({ title, placeholder: `Search ${editor.noun}s`, items, near });
  if (!chosen) return undefined;
  await catalogue.load(kind, [chosen.type]);
  return catalogue.of(kind).get(chosen.type);
}
