// When a version or a run goes into the history.
import { HISTORY_LIMITS, keepMoment } from '$lib/storage/history';
import type { ProjectFiles } from '$lib/storage/project-files';
import type { RunSession } from '../run/run-session.svelte';
import { toasts } from '../ui/toasts.svelte';

/** Edits that follow each other more closely make one version, until they have gone on for the longer time. */
const PAUSE_MS = 1500;
const LONGEST_STRETCH_MS = 30_000;
const LINES_KEPT = 500;

export class VersionKeeper {
  private readonly times = new Map<string, { written: number; kept: number }>();

  constructor(private readonly files: ProjectFiles) {}

  /** Just before a file is replaced. It has read the old one when it resolves, and stores that meanwhile. */
  readonly beforeWrite = async (path: string): Promise<void> => {
    const now = Date.now();
    const { written = 0, kept = 0 } = this.times.get(path) ?? {};
    const isDue = now - written > PAUSE_MS || now - kept > LONGEST_STRETCH_MS;
    this.times.set(path, { written: now, kept: isDue ? now : kept });
    // The write goes ahead whatever becomes of this.
    if (isDue) await this.keep(path).catch(warn);
  };

  /** So that the next write keeps what is there, however soon it comes. */
  endVersion(path: string): void {
    this.times.delete(path);
  }

  private async keep(path: string): Promise<void> {
    const old = await this.files.info(path);
    if (old?.kind !== 'file' || old.size === 0 || old.size > HISTORY_LIMITS.fileBytes) return;
    const bytes = await this.files.read(path);
    keepMoment(this.files.projectId, path, old.modified, { bytes }).catch(warn);
  }
}

export async function keepRun(project: string, session: RunSession): Promise<void> {
  const { status, failure } = await session.finished;
  const { root, log, request } = session;
  const lastLines = log.entries
    .filter(({ time }) => time >= root.started - 1000)
    .slice(-LINES_KEPT)
    .map(({ time, level, subject, message }) => ({ time, level, subject, message }));
  const run = { status, failure, milliseconds: root.elapsed, copies: root.copies, lastLines };
  await keepMoment(project, request.path, root.started, { bytes: request.content!, run }).catch(warn);
}

function warn(): void {
  toasts.error('The history could not be added to. Your files are not affected.');
}
