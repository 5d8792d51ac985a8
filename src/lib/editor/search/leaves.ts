import { textOf, type XmlElement } from '$lib/model/xml/tree';

/** Each element under this one that holds only text, and has some. */
export function leavesOf(parent: XmlElement, prefix = ''): { path: string; text: string }[] {
  return parent.children
    .filter((child) => child.kind === 'element')
    .flatMap((child) => {
      const path = prefix + child.name;
      if (child.children.some(({ kind }) => kind === 'element')) return leavesOf(child, `${path}/`);
      return textOf(child) === '' ? [] : [{ path, text: textOf(child) }];
    });
}
