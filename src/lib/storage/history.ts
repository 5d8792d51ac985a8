// Earlier versions of files, and earlier runs. They stay out of the project's files.
import type { LogLine } from '$lib/engine/log';
import type { CopyMetrics, RunOutcome } from '$lib/engine/run-types';
import { openDB, type IDBPDatabase } from 'idb';

export interface KeptRun extends Pick<RunOutcome, 'status' | 'failure'> {
  readonly milliseconds: number;
  readonly copies: readonly CopyMetrics[];
  readonly lastLines: readonly Pick<LogLine, 'time' | 'level' | 'subject' | 'message'>[];
}

/** A file as it was at some time, and as it ran then if it is a run. */
export interface Moment {
  readonly id: string;
  readonly project: string;
  readonly path: string;
  readonly time: number;
  readonly size: number;
  readonly isRun: boolean;
  readonly status?: KeptRun['status'];
}

export interface MomentContent {
  readonly bytes: Uint8Array;
  readonly run?: KeptRun;
}

export const HISTORY_LIMITS = { fileBytes: 2e6, projectBytes: 50e6, versionsOfFile: 100, runsOfFile: 30 };

const STORES = ['moments', 'contents'];
let opened: Promise<IDBPDatabase> | undefined;

function store(): Promise<IDBPDatabase> {
  return (opened ??= openDB('sluice-history', 1, {
    upgrade(created) {
      created.createObjectStore('moments', { keyPath: 'id' }).createIndex('project', 'project');
      created.createObjectStore('contents');
    },
  }));
}

/** The newest first. */
export async function momentsOf(project: string, path?: string): Promise<Moment[]> {
  const all: Moment[] = await (await store()).getAllFromIndex('moments', 'project', project);
  return all.filter((one) => path === undefined || one.path === path).sort((a, b) => b.time - a.time);
}

export async function contentOf({ id }: Moment): Promise<MomentContent | undefined> {
  return (await store()).get('contents', id);
}

export async function keepMoment(
  project: string,
  path: string,
  time: number,
  content: MomentContent,
): Promise<void> {
  const { bytes, run } = content;
  if (bytes.length > HISTORY_LIMITS.fileBytes) return;
  const size = bytes.length + JSON.stringify(run ?? '').length;
  const moment: Moment = {
    id: crypto.randomUUID(),
    project,
    path,
    time,
    size,
    isRun: !!run,
    status: run?.status,
  };
  const saving = (await store()).transaction(STORES, 'readwrite');
  await Promise.all([
    saving.objectStore('moments').put(moment),
    saving.objectStore('contents').put(content, moment.id),
    saving.done,
  ]);
  await forget(overBudget(await momentsOf(project), path));
}

/** Takes a project's moments, the newest first, after one was added to `path`. */
export function overBudget(moments: readonly Moment[], path: string): Moment[] {
  const own = moments.filter((one) => one.path === path);
  const excess = own.filter(({ isRun }) => isRun).slice(HISTORY_LIMITS.runsOfFile);
  const versions = own.filter(({ isRun }) => !isRun);
  while (versions.length > HISTORY_LIMITS.versionsOfFile) {
    // The one whose neighbours are closest for its age, so that old versions thin out but do not vanish.
    const gapAt = (at: number): number =>
      (versions[at - 1].time - versions[at + 1].time) / (versions[0].time - versions[at].time + 1);
    const inner = Array.from({ length: versions.length - 2 }, (_, index) => index + 1);
    excess.push(
      ...versions.splice(
        inner.reduce((best, at) => (gapAt(at) < gapAt(best) ? at : best)),
        1,
      ),
    );
  }
  let bytes = 0;
  return moments.filter((one) => excess.includes(one) || (bytes += one.size) > HISTORY_LIMITS.projectBytes);
}

export async function moveHistory(project: string, moved: (path: string) => string): Promise<void> {
  const changed = (await momentsOf(project)).filter(({ path }) => moved(path) !== path);
  const moving = (await store()).transaction('moments', 'readwrite');
  await Promise.all([
    ...changed.map((one) => moving.store.put({ ...one, path: moved(one.path) })),
    moving.done,
  ]);
}

export async function removeHistory(project: string): Promise<void> {
  await forget(await momentsOf(project));
}

async function forget(moments: readonly Moment[]): Promise<void> {
  const removing = (await store()).transaction(STORES, 'readwrite');
  const removals = moments.flatMap(({ id }) => STORES.map((name) => removing.objectStore(name).delete(id)));
  await Promise.all([...removals, removing.done]);
}
