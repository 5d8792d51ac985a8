import { sameName } from '$lib/model/flow/edit';
import type { Flow } from '$lib/model/flow/flow';
import { loadPreference, removePreference, savePreference } from '$lib/storage/preferences';
import type { OpenProject } from '../project/open-project.svelte';

/** A transform's output, kept in this browser. */
export interface Pin {
  readonly id: string;
  readonly path: string;
  readonly transform: string;
  readonly rows: number;
  readonly time: number;
  /** The run was stopped, or had more rows than a pin takes. */
  readonly isPartial: boolean;
  /** Of all that its rows came from. */
  readonly signature: string;
}

const LIST = 'pins';
export const rowsKeyOf = ({ id }: Pick<Pin, 'id'>): string => `pinned rows ${id}`;

export class ProjectPins {
  private all = $state.raw<readonly Pin[]>([]);

  constructor(private readonly project: OpenProject) {}

  /** Once the files are listed. A pin lasts as long as its file. */
  async restore(): Promise<void> {
    this.all = await this.stored();
    const isGone = ({ path }: Pin): boolean => !this.project.entries.some((entry) => entry.path === path);
    if (this.all.some(isGone)) await this.change((all) => all.filter((pin) => !isGone(pin)));
  }

  /** By transform. One that was deleted keeps its pin out of sight, for undo. */
  of(path: string | undefined, flow: Flow): Map<string, Pin> {
    const own = this.all.filter(
      (pin) => pin.path === path && flow.nodes.some(({ name }) => name === pin.transform),
    );
    return new Map(own.map((pin) => [pin.transform, pin]));
  }

  add(pin: Pin): Promise<void> {
    const isOther = ({ path, transform }: Pin): boolean =>
      path !== pin.path || !sameName(transform, pin.transform);
    return this.change((all) => [...all.filter(isOther), pin]);
  }

  remove({ id }: Pin): Promise<void> {
    return this.change((all) => all.filter((pin) => pin.id !== id));
  }

  async followFiles(moved: (path: string) => string): Promise<void> {
    if (this.all.length > 0)
      await this.change((all) => all.map((pin) => ({ ...pin, path: moved(pin.path) })));
  }

  async followRename(path: string | undefined, before: Flow, after: Flow): Promise<void> {
    const at = before.nodes.findIndex(({ name }, index) => name !== after.nodes[index]?.name);
    const pin =
      before.nodes.length === after.nodes.length && this.of(path, before).get(before.nodes[at]?.name);
    if (pin) await this.add({ ...pin, transform: after.nodes[at].name });
  }

  private async stored(): Promise<readonly Pin[]> {
    return (await loadPreference<Pin[]>(this.project.id, LIST)) ?? [];
  }

  /** It starts from what is stored, since another tab may have pinned something. */
  private async change(edit: (all: readonly Pin[]) => Pin[]): Promise<void> {
    const before = await this.stored();
    const after = [...new Map(edit(before).map((pin) => [pin.id, pin])).values()];
    await savePreference(this.project.id, LIST, after);
    this.all = after;
    for (const pin of before)
      if (!after.some(({ id }) => id === pin.id)) await removePreference(this.project.id, rowsKeyOf(pin));
  }
}
