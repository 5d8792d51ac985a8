// Paths as `FileSystem.resolve` gives them, with forward slashes.
import { UserError } from '$lib/data/errors';
import { decodeUtf8 } from '$lib/data/utf8';

export function folderOf(path: string): string {
  const slash = path.lastIndexOf('/');
  if (slash < 0) return '.';
  return /^([A-Za-z]:|\w{2,}:.*!)?$/.test(path.slice(0, slash))
    ? path.slice(0, slash + 1)
    : path.slice(0, slash);
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The file's name without its extension. */
export function stemOf(path: string): string {
  return fileNameOf(path).replace(/(?<=.)\.[^.]*$/, '');
}

export function isAbsolute(path: string): boolean {
  return /^([\\/]|[A-Za-z][\w+.-]*:)/.test(path);
}

/** `path` where it is absolute, else `path` below `folder`. */
export function joinPath(folder: string, path: string): string {
  return isAbsolute(path) ? path : `${folder.replace(/\/$/, '')}/${path}`;
}

/** Whether it is `folder` or lies in it. Both are full paths. */
export function isBelow(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

/** A full path with no `.` or `..` in it, worked out with no help from the platform. */
export function fullPath(path: string, currentFolder: string): string {
  const local = localPath(path);
  const full = /^(\/|[A-Za-z]:)/.test(local) ? local : `${currentFolder}/${local}`;
  const names: string[] = [];
  for (const name of full.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return `${/^[A-Za-z]:/.test(full) ? '' : '/'}${names.join('/')}`;
}

/** Forward slashes and no `file:` scheme. Any other scheme is refused by name. */
export function localPath(path: string): string {
  const slashed = path.replaceAll('\\', '/');
  const scheme = /^([A-Za-z][\w+.-]+):(?:\/|file:)/.exec(slashed)?.[1];
  if (!scheme) return slashed;
  if (scheme.toLowerCase() !== 'file')
    throw new UserError(`Cannot open ${path}: '${scheme}:' files are not supported.`);
  const rooted = slashed.replace(/^file:\/+/i, '/').replace(/^\/(?=[A-Za-z]:)/, '');
  return unescapedPath(rooted);
}

export function unescapedPath(text: string): string {
  return text.replace(/(%[\dA-Fa-f]{2})+/g, (escaped) =>
    decodeUtf8(Uint8Array.from(escaped.slice(1).split('%'), (hex) => parseInt(hex, 16))),
  );
}

/** A full path as Hop spells it, in variables and for a few of its wildcards. */
export function fileUri(path: string): string {
  return hasScheme(path) ? path : `file://${path.startsWith('/') ? '' : '/'}${path}`;
}

/** With its `%` escaped, as in rows and messages. `localPath` reads it back. */
export function fileUrl(path: string): string {
  return hasScheme(path) ? path : fileUri(path.replaceAll('%', '%25'));
}

function hasScheme(path: string): boolean {
  return isWebAddress(path) || packedPath(path) !== undefined;
}

/** The top of the file system that a full path lies in, as Hop spells it. */
export function rootUrl(path: string): string {
  const packed = packedPath(path);
  if (packed) return `${packed.scheme}:${packed.container}!/`;
  return fileUrl(/^([A-Za-z]:|https?:\/\/[^/]*)?\//.exec(path)?.[0] ?? '/');
}

export function isWebAddress(path: string): boolean {
  return /^https?:\/\//i.test(path);
}

/** The parts of `zip:file:///a.zip!/b.csv`. */
export interface PackedPath {
  readonly scheme: string;
  readonly container: string;
  readonly entry?: string;
  /** How many archives it goes through. */
  readonly depth: number;
}

export function packedPath(path: string): PackedPath | undefined {
  const schemes = /^((zip|jar|gz):(\/\/(?=\w+:))?)+/i.exec(path)?.[0].match(/\w+/g);
  if (!schemes) return undefined;
  const rest = path.replace(/^\w+:(\/\/(?=[\w/]))?/, '');
  const depth = schemes.length;
  // The first marks belong to the archives further in. One before a slash is more likely a mark than part of a name.
  const mark = [/![\\/]/g, /!/g].map((marks) => [...rest.matchAll(marks)][depth - 1]).find(Boolean);
  const [container, entry] = mark ? [rest.slice(0, mark.index), rest.slice(mark.index + 1)] : [rest];
  return { scheme: schemes[0].toLowerCase(), container, entry, depth };
}

/** The plain file that holds a packed one. Any other path stays as it is. */
export function outermostPath(path: string): string {
  const packed = packedPath(path);
  return packed ? outermostPath(packed.container) : path;
}
