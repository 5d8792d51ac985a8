// Tells the page, and other tabs, which files were changed by whoever changed them.

const CHANNEL = 'sluice-files';
let sender: BroadcastChannel | undefined;

/** Tells this tab or worker from the others. */
const THIS_WRITER = Math.random();

export interface FileChange {
  /** Files, or folders with all in them. */
  readonly paths: readonly string[];
  /** True where this very page is known to have made the change. A folder on disk reports own changes again as false. */
  readonly isOwn: boolean;
}

export function announceChange(project: string, ...paths: string[]): void {
  (sender ??= new BroadcastChannel(CHANNEL)).postMessage({ project, paths, writer: THIS_WRITER });
}

/** Returns the function that stops listening. */
export function onChange(project: string, listener: (change: FileChange) => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }) => {
    if (data.project === project) listener({ paths: data.paths, isOwn: data.writer === THIS_WRITER });
  };
  return () => channel.close();
}
