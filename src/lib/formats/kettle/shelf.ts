// Each Kettle file has its own copy of a connection. A Hop project has one object for each name.
import { jsonText, type JsonObject } from '$lib/model/json-document';
import { essenceOf, type NamedObject } from './metadata';
import type { Tell } from './texts';

/** The metadata objects of one type. */
export class Shelf {
  readonly added: NamedObject[] = [];
  /** As in Kettle, a shared object takes the place of a file's own. */
  private readonly shared = new Set<string>();

  constructor(
    private readonly noun: string,
    private readonly existing: readonly JsonObject[],
  ) {}

  share(object: NamedObject, tell: Tell): void {
    this.shared.add(this.put(object, tell));
  }

  /** Gives the name to use for it. */
  put(object: NamedObject, tell: Tell): string {
    const wanted = fileSafe(object.name);
    const called = (name: string) => (other: JsonObject) =>
      jsonText(other.name).toLowerCase() === name.toLowerCase();
    const isSame = (other: JsonObject): boolean => essenceOf(other) === essenceOf(object);
    const own = this.existing.find(called(wanted));
    if (own && !isSame(own)) tell(`The project has another ${this.noun} called '${wanted}', which is used.`);
    if (own) return jsonText(own.name);
    for (let number = 1; ; number++) {
      const name = number === 1 ? wanted : `${wanted} ${number}`;
      const other = this.added.find(called(name));
      if (other && (isSame(other) || this.shared.has(other.name))) return other.name;
      if (other || this.existing.some(called(name))) continue;
      if (number > 1)
        tell(`Its ${this.noun} '${wanted}' differs from another file's, so it is now '${name}'.`);
      this.added.push({ ...object, name });
      return name;
    }
  }
}

/** An object's name is that of its file. */
export function fileSafe(name: string): string {
  return name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '_');
}
