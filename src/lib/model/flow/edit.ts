// Edits to a pipeline or workflow. Each returns a new flow, or the same one where nothing changed.
import { UserError } from '$lib/data/errors';
import { readSettings } from '../settings/read';
import type { Schema, Settings, TextRole } from '../settings/setting';
import { mapTexts } from '../settings/values';
import { writeAllSettings, writeSettings } from '../settings/write';
import {
  childMargin,
  editAt,
  newElement,
  rootMargin,
  withChildrenNamed,
  type ElementEdit,
  type Margin,
} from '../xml/edit';
import { splitLastStep, type XmlElement } from '../xml/tree';
import { findNode, FLOW_FORMATS, flowFromXml, type Flow, type FlowNode } from './flow';
import type {
  ActionProperties,
  PipelineProperties,
  TransformProperties,
  WorkflowProperties,
} from './schemas';

/** Finds the settings that a type of transform or action declares. Ports among them name other nodes. */
export type SchemaLookup = (type: string) => Schema | undefined;

export type NodeChange = Partial<TransformProperties & ActionProperties>;

/** Changes the name, parameters, notes, hops or error handling. */
export function editFlow<F extends Flow>(
  flow: F,
  change: Partial<PipelineProperties | WorkflowProperties>,
): F {
  return editRoot(flow, (root, margin) =>
    writeSettings(FLOW_FORMATS[flow.kind].schema, root, margin, change),
  );
}

/** Changes what every node has, such as its place or copies. Use `renameNode` for its name. */
export function editNode<F extends Flow>(flow: F, name: string, change: NodeChange): F {
  return editNodeSettings(flow, name, FLOW_FORMATS[flow.kind].nodeSchema, change);
}

/** Changes some or all of the settings that the node's type declares. */
export function editNodeSettings<F extends Flow>(flow: F, name: string, schema: Schema, change: Settings): F {
  const edited = findNode(flow, name)?.element;
  return editNodeElements(flow, (elements, margin) =>
    elements.map((element) =>
      element === edited ? writeSettings(schema, element, margin, change) : element,
    ),
  );
}

/** Settings that are left out get their initial values. */
export function addNode<F extends Flow>(
  flow: F,
  declaration: { readonly type: string; readonly settings: Schema },
  properties: NodeChange & { name: string },
  settings: Settings = {},
): F {
  requireFreeName(flow, properties.name);
  const { nodeNoun, nodeSchema } = FLOW_FORMATS[flow.kind];
  return editNodeElements(flow, (elements, margin) => {
    const bare = writeAllSettings(nodeSchema, newElement(nodeNoun), margin, {
      ...properties,
      type: declaration.type,
    });
    return [...elements, writeAllSettings(declaration.settings, bare, margin, settings)];
  });
}

/** Hops, error handling and ports follow the new name. */
export function renameNode<F extends Flow>(
  flow: F,
  name: string,
  newName: string,
  schemaOf: SchemaLookup,
): F {
  requireFreeName(flow, newName, findNode(flow, name));
  return redirect(
    editNode(flow, name, { name: newName }),
    (other) => (sameName(other, name) ? newName : other),
    schemaOf,
  );
}

/** Their hops and error handling go too, and ports that named them are emptied. */
export function removeNodes<F extends Flow>(flow: F, names: readonly string[], schemaOf: SchemaLookup): F {
  const removed = new Set(names.map((name) => findNode(flow, name)?.element));
  const rest = editNodeElements(flow, (elements) => elements.filter((element) => !removed.has(element)));
  return redirect(rest, (other) => (names.some((name) => sameName(other, name)) ? '' : other), schemaOf);
}

/** Removes a hop, with the error handling and ports that used it. */
export function removeHop<F extends Flow>(flow: F, from: string, to: string, schemaOf: SchemaLookup): F {
  const isOther = (start: string, end: string): boolean => !sameName(start, from) || !sameName(end, to);
  const edited = editFlow(flow, {
    hops: flow.hops.filter((hop) => isOther(hop.from, hop.to)),
    errorHandling:
      flow.kind === 'pipeline'
        ? flow.errorHandling.filter(({ source, target }) => isOther(source, target))
        : undefined,
  });
  return mapPorts(edited, schemaOf, (port, node, role) => {
    const kept = role === 'target' ? isOther(node.name, port) : isOther(port, node.name);
    return kept ? port : '';
  });
}

/** Passes every mention of a node through `rename`. An empty result drops the mention. */
function redirect<F extends Flow>(flow: F, rename: (name: string) => string, schemaOf: SchemaLookup): F {
  const dropped = (name: string): boolean => name !== '' && rename(name) === '';
  const hops = flow.hops
    .filter((hop) => !dropped(hop.from) && !dropped(hop.to))
    .map((hop) => ({ ...hop, from: rename(hop.from), to: rename(hop.to) }));
  const errorHandling = (flow.kind === 'pipeline' ? flow.errorHandling : [])
    .filter(({ source, target }) => !dropped(source) && !dropped(target))
    .map((entry) => ({ ...entry, source: rename(entry.source), target: rename(entry.target) }));
  return mapPorts(editFlow(flow, { hops, errorHandling }), schemaOf, rename, [...PORT_ROLES, 'transform']);
}

const PORT_ROLES: readonly TextRole[] = ['info', 'target'];

/** Passes every info and target setting, or those of other `roles`, through `change`. */
export function mapPorts<F extends Flow>(
  flow: F,
  schemaOf: SchemaLookup,
  change: (port: string, node: FlowNode, role: TextRole) => string,
  roles = PORT_ROLES,
): F {
  return editNodeElements(flow, (_, margin) =>
    flow.nodes.map((node) => {
      const schema = schemaOf(node.type) ?? {};
      const values = mapTexts(schema, readSettings(schema, node.element), (text, { role }) =>
        role && roles.includes(role) ? change(text, node, role) : text,
      );
      return writeSettings(schema, node.element, margin, values);
    }),
  );
}

/** The general edit: `change` gets the nodes' elements and returns those that there should be. */
export function editNodeElements<F extends Flow>(
  flow: F,
  change: (elements: XmlElement[], margin: Margin) => XmlElement[],
): F {
  const [containerPath, name] = splitLastStep(FLOW_FORMATS[flow.kind].nodePath);
  const before = flow.nodes.map((node) => node.element);
  return editRoot(flow, (root, margin) =>
    editAt(root, margin, containerPath, (container, inner) => {
      const after = change(before, childMargin(container, inner));
      const unchanged =
        after.length === before.length && after.every((element, index) => element === before[index]);
      return unchanged ? container : withChildrenNamed(container, inner, name, after);
    }),
  );
}

export function editRoot<F extends Flow>(flow: F, edit: ElementEdit): F {
  const root = edit(flow.xml.root, rootMargin(flow.xml.root));
  return root === flow.xml.root ? flow : (flowFromXml(flow.kind, { ...flow.xml, root }, flow.encoding) as F);
}

function requireFreeName(flow: Flow, name: string, owner?: FlowNode): void {
  const { nodeNoun } = FLOW_FORMATS[flow.kind];
  if (name.trim() === '') throw new UserError(`Every ${nodeNoun} needs a name.`);
  if ((findNode(flow, name) ?? owner) !== owner)
    throw new UserError(`Another ${nodeNoun} is called '${name}'.`);
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
