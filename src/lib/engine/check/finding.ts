export interface Finding {
  /** An error would stop a run. A warning may be meant, or may depend on what only a run knows. */
  readonly level: 'error' | 'warning';
  readonly file: string;
  /** Such as "Transform 'Sort'". */
  readonly place?: string;
  readonly message: string;
}

export type Note = (level: Finding['level'], message: string) => void;

export function hasOpenVariable(text: string): boolean {
  return /\$\{.*?\}|%%.*?%%|#\{.*?\}/.test(text);
}
