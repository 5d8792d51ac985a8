// Files are looked for in every text of a flow, since Sluice need not know a transform to send it to a server.
import { UserError } from '$lib/data/errors';
import { nameOf } from '$lib/engine/flow-run';
import { internalVariables } from '$lib/engine/internal-variables';
import type { FileSystem } from '$lib/engine/host';
import { Variables } from '$lib/engine/variables';
import { isWebAddress, outermostPath } from '$lib/engine/paths';
import { editNodeElements } from '$lib/model/flow/edit';
import type { Flow } from '$lib/model/flow/flow';
import { withText, type Margin } from '$lib/model/xml/edit';
import { textOf, type XmlElement } from '$lib/model/xml/tree';

const LONGEST_PATH = 1024;

function isLeaf({ children }: XmlElement): boolean {
  return children.every(({ kind }) => kind !== 'element');
}

export function textsIn(element: XmlElement): string[] {
  if (isLeaf(element)) return [textOf(element)];
  return element.children.flatMap((child) => (child.kind === 'element' ? textsIn(child) : []));
}

export function replaceTexts(flow: Flow, replace: (text: string) => string): Flow {
  const visit = (element: XmlElement, margin: Margin): XmlElement => {
    if (!isLeaf(element))
      return {
        ...element,
        children: element.children.map((child) => (child.kind === 'element' ? visit(child, margin) : child)),
      };
    const text = textOf(element);
    const replacement = replace(text);
    return replacement === text ? element : withText(element, replacement, margin);
  };
  return editNodeElements(flow, (elements, margin) => elements.map((element) => visit(element, margin)));
}

/** What a called flow's variables would be, if nothing set any on the way to it. */
export function variablesAt(caller: Variables, flow: Flow, path: string): Variables {
  // Without resolvers, which are the server's to ask.
  const variables = new Variables(caller.toRecord());
  for (const { name, defaultValue } of flow.parameters)
    variables.set(name, variables.get(name) ?? defaultValue);
  variables.setAll(internalVariables(flow.kind, nameOf(flow, path), path));
  return variables;
}

/** The full path that a text would name, if it can be one. */
export function pathIn(text: string, variables: Variables, files: FileSystem): string | undefined {
  if (text.length > LONGEST_PATH || !/[./\\$%]/.test(text) || /[\r\n]/.test(text)) return undefined;
  try {
    const path = outermostPath(variables.resolve(text));
    return isWebAddress(path) ? undefined : files.resolve(path);
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
