// A flow is a pipeline or a workflow: an immutable view of its XML. An edit gives a new flow, so undo is a list of them.
import { UserError } from '$lib/data/errors';
import { readSettings } from '../settings/read';
import type { Schema } from '../settings/setting';
import { writeAllSettings } from '../settings/write';
import { decodeTextFile, encodeTextFile } from '../text-file';
import { newElement, rootMargin } from '../xml/edit';
import { parseXml } from '../xml/parse';
import { elementsAt, printXml, type XmlDocument, type XmlElement } from '../xml/tree';
import {
  ACTION_SCHEMA,
  PIPELINE_SCHEMA,
  TRANSFORM_SCHEMA,
  WORKFLOW_SCHEMA,
  type ActionProperties,
  type PipelineProperties,
  type TransformProperties,
  type WorkflowProperties,
} from './schemas';

export type FlowKind = 'pipeline' | 'workflow';

/** Read its own settings with `readSettings(declaration.settings, node.element)`. */
export type TransformNode = Readonly<TransformProperties & { element: XmlElement }>;
export type ActionNode = Readonly<ActionProperties & { element: XmlElement }>;
export type FlowNode = TransformNode | ActionNode;

interface FlowOf<Kind extends FlowKind, Node> {
  readonly kind: Kind;
  readonly xml: XmlDocument;
  readonly encoding: string;
  /** A node that an edit left alone is the same object afterwards. */
  readonly nodes: readonly Node[];
}

export type Pipeline = FlowOf<'pipeline', TransformNode> & Readonly<PipelineProperties>;
export type Workflow = FlowOf<'workflow', ActionNode> & Readonly<WorkflowProperties>;
export type Flow = Pipeline | Workflow;
export type FlowOfKind<Kind extends FlowKind> = Extract<Flow, { kind: Kind }>;

interface FlowFormat {
  readonly extension: string;
  readonly schema: Schema;
  readonly nodeNoun: string;
  readonly nodePath: string;
  readonly nodeSchema: Schema;
}

export const FLOW_FORMATS: Readonly<Record<FlowKind, FlowFormat>> = {
  pipeline: {
    extension: '.hpl',
    schema: PIPELINE_SCHEMA,
    nodeNoun: 'transform',
    nodePath: 'transform',
    nodeSchema: TRANSFORM_SCHEMA,
  },
  workflow: {
    extension: '.hwf',
    schema: WORKFLOW_SCHEMA,
    nodeNoun: 'action',
    nodePath: 'actions/action',
    nodeSchema: ACTION_SCHEMA,
  },
};

export function flowKindOf(path: string): FlowKind | undefined {
  const kinds = Object.keys(FLOW_FORMATS) as FlowKind[];
  return kinds.find((kind) => path.toLowerCase().endsWith(FLOW_FORMATS[kind].extension));
}

export function openFlow<Kind extends FlowKind>(kind: Kind, bytes: Uint8Array): FlowOfKind<Kind> {
  const { text, encoding } = decodeTextFile(bytes);
  const xml = parseXml(text);
  if (xml.root.name !== kind)
    throw new UserError(`It is not a ${kind}: its root element is <${xml.root.name}>.`);
  return flowFromXml(kind, xml, encoding);
}

export function saveFlow(flow: Flow): Uint8Array {
  return encodeTextFile({ text: printXml(flow.xml), encoding: flow.encoding });
}

export function newFlow<Kind extends FlowKind>(kind: Kind, name: string): FlowOfKind<Kind> {
  const empty = newElement(kind);
  const root = writeAllSettings(FLOW_FORMATS[kind].schema, empty, rootMargin(empty), { name });
  return flowFromXml(
    kind,
    { before: '<?xml version="1.0" encoding="UTF-8"?>\n', root, after: '\n' },
    'utf-8',
  );
}

const nodeViews = new WeakMap<XmlElement, FlowNode>();

export function flowFromXml<Kind extends FlowKind>(
  kind: Kind,
  xml: XmlDocument,
  encoding: string,
): FlowOfKind<Kind> {
  const { schema, nodePath, nodeSchema } = FLOW_FORMATS[kind];
  const nodes = elementsAt(xml.root, nodePath).map((element) => {
    if (!nodeViews.has(element))
      nodeViews.set(element, { ...readSettings(nodeSchema, element), element } as FlowNode);
    return nodeViews.get(element);
  });
  return { ...readSettings(schema, xml.root), kind, xml, encoding, nodes } as unknown as FlowOfKind<Kind>;
}

/** Hop ignores case in the names of transforms and actions. */
export function findNode<F extends Flow>(flow: F, name: string): F['nodes'][number] | undefined {
  const nodes: readonly FlowNode[] = flow.nodes;
  const wanted = name.toLowerCase();
  return nodes.find((node) => node.name === name) ?? nodes.find((node) => node.name.toLowerCase() === wanted);
}

/** `wanted`, or with the first number after it that makes it free. */
export function freeNodeName(flow: Flow, wanted: string): string {
  let name = wanted;
  for (let number = 2; findNode(flow, name); number++) name = `${wanted} ${number}`;
  return name;
}
