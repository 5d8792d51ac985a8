import { fileNameOf } from '$lib/engine/paths';
import { File, type IconNode } from 'lucide';

export interface Tab {
  readonly title: string;
  readonly icon: IconNode;
  /** In the project. */
  readonly path: string | undefined;
}

/** Any file but a pipeline or workflow. */
export class FileTab implements Tab {
  readonly icon = File;

  constructor(readonly path: string) {}

  get title(): string {
    return fileNameOf(this.path);
  }
}
