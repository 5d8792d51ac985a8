// Paths of another machine, and the places in a project that they may mean.
import { localPath } from '$lib/engine/paths';
import type { ProjectEntry } from '$lib/storage/database';
import { PROJECT_HOME, TEMP_FOLDER } from '$lib/storage/host/mounted-files';
import { isWithin, parentOf } from '$lib/storage/project-files';

/** `value` is that of a variable or parameter, which may be no path at all. */
export type PathRole = 'file' | 'output-file' | 'folder' | 'path' | 'value';

export interface PathUse {
  readonly written: string;
  readonly role: PathRole;
  /** The file of the project that has it, and the transform or action there. */
  readonly where: string;
  /** The variable or parameter whose value it is. */
  readonly variable?: string;
}

export interface StrayPath {
  readonly written: string;
  readonly uses: readonly PathUse[];
  /** Paths in the project, the best first. The project itself is ''. */
  readonly candidates: readonly string[];
  /** Absent where none fits, or several fit equally well. */
  readonly proposed?: string;
}

type Entry = Pick<ProjectEntry, 'path' | 'kind'>;
/** A folder of the other machine, in lower case, and the one of the project that it has become. */
type Root = readonly [there: string, here: string];

const WINDOWS = /^([A-Za-z]:([\\/]|$)|\\\\\w|file:)/;
const USER_HOME = /^\$\{user\.home\}(?=[\\/])/;
const UNIX_FOLDERS = /^\/(home|Users|root|mnt|media|Volumes|opt|srv|var|usr|etc|data)\//;

/** `name` is the project's. */
export function proposePaths(uses: readonly PathUse[], entries: readonly Entry[], name: string): StrayPath[] {
  const groups = new Map<string, PathUse[]>();
  for (const use of uses.filter((other) => isStray(other, entries)))
    groups.set(use.written, [...(groups.get(use.written) ?? []), use]);
  const matcher = new Matcher(entries, name, uses);
  const found = [...groups.values()].map((group) => matcher.byName(group));
  // What was found by its name shows where the folders around it have gone.
  for (const { written, proposed } of found) if (proposed !== undefined) matcher.learn(written, proposed);
  const isOutput = (stray: StrayPath): boolean => stray.uses.some(({ role }) => role === 'output-file');
  const placed = found.map((stray) => (isOutput(stray) ? matcher.byFolder(stray, true) : stray));
  return placed.map((stray) => (stray.candidates.length > 0 ? stray : matcher.byFolder(stray, false)));
}

/** How a setting says it. A separator at the end stays, since a name may be put right after it. */
export function fixedPath(written: string, target: string): string {
  return `\${PROJECT_HOME}${target && '/'}${target}${/[\\/]$/.test(written) ? '/' : ''}`;
}

function isStray({ written, role }: PathUse, entries: readonly Entry[]): boolean {
  if (written.includes('\n')) return false;
  if (!WINDOWS.test(written) && !USER_HOME.test(written) && !written.startsWith('/')) return false;
  const path = stepsOf(written).join('/');
  // In the browser the user's home is the project.
  if (USER_HOME.test(written)) return !entries.some((entry) => entry.path === path);
  if (path === '' || [PROJECT_HOME, TEMP_FOLDER].some((mount) => isWithin(`/${path}`, mount))) return false;
  if (role !== 'value' || WINDOWS.test(written) || UNIX_FOLDERS.test(written)) return true;
  return entries.some((entry) => entry.kind === 'file' && sharedEnding(path, entry.path) > 0);
}

function stepsOf(written: string): string[] {
  return localPath(written.replace(USER_HOME, '')).split('/').filter(Boolean);
}

/** How many names two paths have in common at their ends. Windows ignores case. */
function sharedEnding(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => path.toLowerCase().split('/').reverse());
  const differing = first.findIndex((step, index) => step !== second[index]);
  return differing < 0 ? first.length : differing;
}

class Matcher {
  private readonly roots: Root[] = [];

  constructor(
    private readonly entries: readonly Entry[],
    private readonly name: string,
    private readonly allUses: readonly PathUse[],
  ) {}

  byName(uses: readonly PathUse[]): StrayPath {
    const { written } = uses[0];
    const roles = new Set(uses.map(({ role }) => role));
    // A file that only shares an output's name would be overwritten.
    if (roles.has('output-file')) return { written, uses, candidates: [] };
    const path = stepsOf(written).join('/');
    const kind = roles.has('file') ? 'file' : roles.has('folder') ? 'folder' : undefined;
    const scores = this.scores(path, kind);
    for (const folder of this.foldersHolding(uses)) scores.set(folder, (scores.get(folder) ?? 0) + 100);
    return { written, uses, ...ranked(scores) };
  }

  learn(written: string, proposed: string): void {
    const [there, here] = [stepsOf(written), proposed.split('/').filter(Boolean)];
    for (let up = 0; up <= sharedEnding(there.join('/'), proposed) && up < there.length; up++) {
      const folder = there.slice(0, there.length - up).join('/');
      this.roots.push([folder.toLowerCase(), here.slice(0, here.length - up).join('/')]);
    }
  }

  /** For what need not exist yet: an output, a file that an earlier step writes, a name with a variable in it. */
  byFolder(stray: StrayPath, isOutput: boolean): StrayPath {
    const steps = stepsOf(stray.written);
    const [path, name] = [steps.join('/'), steps.at(-1)!];
    const isFolder = stray.uses.every(({ role }) => role === 'folder');
    const scores = new Map<string, number>();
    for (const [folder, score] of isFolder ? [] : this.scores(parentOf(path), 'folder'))
      scores.set(joined(folder, name), score);
    const [there, here] =
      this.roots
        .filter(([root]) => isWithin(path.toLowerCase(), root))
        .sort(([a], [b]) => b.length - a.length)[0] ?? [];
    const mirrored = there && joined(here!, ...steps.slice(there.split('/').length));
    if (mirrored !== undefined && (scores.size === 0 || scores.has(mirrored))) scores.set(mirrored, 100);
    if (isOutput && scores.size === 0)
      scores.set(joined(steps.length > 2 ? steps.at(-2)! : 'output', name), 1);
    const { candidates, proposed } = ranked(scores);
    if (isOutput && proposed !== undefined)
      this.roots.push([parentOf(path).toLowerCase(), parentOf(proposed)]);
    return { ...stray, candidates, proposed };
  }

  private scores(path: string, kind: Entry['kind'] | undefined): Map<string, number> {
    const scores = new Map<string, number>();
    for (const entry of this.entries) {
      const score = !kind || entry.kind === kind ? sharedEnding(path, entry.path) : 0;
      if (score > 0) scores.set(entry.path, score);
    }
    if (kind !== 'file' && sharedEnding(path, this.name) > 0) scores.set('', 0.5);
    return scores;
  }

  /** For a variable's value: the folders in which paths that start with the variable find their files. */
  private foldersHolding(uses: readonly PathUse[]): Set<string> {
    const starts = uses.flatMap(({ variable }) => (variable ? `\${${variable}}` : []));
    const tails = starts.flatMap((start) =>
      this.allUses
        .filter(({ written, role }) => role !== 'output-file' && written.startsWith(start))
        .map(({ written }) => written.slice(start.length).replaceAll('\\', '/').replace(/^\/?/, '/')),
    );
    return new Set(
      tails.flatMap((tail) =>
        this.entries
          .filter(({ path }) => `/${path}`.endsWith(tail))
          .map(({ path }) => path.slice(0, -tail.length)),
      ),
    );
  }
}

function joined(...steps: string[]): string {
  return steps.filter(Boolean).join('/');
}

function ranked(scores: ReadonlyMap<string, number>): Pick<StrayPath, 'candidates' | 'proposed'> {
  const sorted = [...scores].sort(([a, first], [b, second]) => second - first || a.localeCompare(b));
  const isClear = sorted.length > 0 && sorted[0][1] !== sorted[1]?.[1];
  return { candidates: sorted.map(([path]) => path), proposed: isClear ? sorted[0][0] : undefined };
}
