// XML that is changed in place and laid out afresh, which suits a conversion better than the lossless tree does.
import { decodeTextFile } from '$lib/model/text-file';
import { newElement, withText } from '$lib/model/xml/edit';
import { parseXml } from '$lib/model/xml/parse';
import { printNode, splitLastStep, textOf, type XmlElement } from '$lib/model/xml/tree';

export class Draft {
  constructor(
    public name: string,
    public text = '',
    public children: Draft[] = [],
  ) {}

  static read(bytes: Uint8Array): Draft {
    return Draft.of(parseXml(decodeTextFile(bytes).text).root);
  }

  private static of(element: XmlElement): Draft {
    const children = element.children.filter((node) => node.kind === 'element').map(Draft.of);
    const text = children.length > 0 ? '' : textOf(element);
    // Kettle writes an empty list over two lines. Line ends that are a value are written as references.
    const isLayout = element.children.every(
      (node) => node.kind === 'text' && /^\s*[\r\n][ \t]+$/.test(node.raw),
    );
    return new Draft(element.name, isLayout ? '' : text, children);
  }

  /** Every element at a path such as `fields/field`, in any case. */
  all(path: string): Draft[] {
    let found: Draft[] = [this];
    for (const name of path ? path.toLowerCase().split('/') : [])
      found = found.flatMap(({ children }) => children.filter((child) => child.name.toLowerCase() === name));
    return found;
  }

  get(path: string): string {
    return this.all(path)[0]?.text ?? '';
  }

  isOn(path: string): boolean {
    return /^y/i.test(this.get(path));
  }

  /** The element at the path, made if it is missing. */
  at(path: string): Draft {
    const [found] = this.all(path);
    if (found) return found;
    const [container, name] = splitLastStep(path);
    const made = new Draft(name);
    this.at(container).children.push(made);
    return made;
  }

  set(path: string, text: string): void {
    this.at(path).text = text;
  }

  /** Gives the elements that it removed. */
  remove(...paths: string[]): Draft[] {
    return paths.flatMap((path) => {
      const removed = this.all(path);
      this.keep(path, () => false);
      return removed;
    });
  }

  keep(path: string, isKept: (element: Draft) => boolean): void {
    const dropped = this.all(path).filter((element) => !isKept(element));
    for (const parent of this.all(splitLastStep(path)[0]))
      parent.children = parent.children.filter((child) => !dropped.includes(child));
  }

  rename(path: string, name: string): void {
    for (const element of this.all(path)) element.name = name;
  }

  move(from: string, to: string): void {
    for (const { text } of this.remove(from)) this.set(to, text);
  }

  /** Visits all that lies below. */
  walk(visit: (element: Draft, parent: Draft) => void): void {
    for (const child of this.children) {
      visit(child, this);
      child.walk(visit);
    }
  }

  print(indent = ''): string {
    if (this.children.length === 0)
      return `${indent}${printNode(withText(newElement(this.name), this.text, { lead: '\n', step: '' }))}\n`;
    const inside = this.children.map((child) => child.print(`${indent}  `)).join('');
    return `${indent}<${this.name}>\n${inside}${indent}</${this.name}>\n`;
  }
}
