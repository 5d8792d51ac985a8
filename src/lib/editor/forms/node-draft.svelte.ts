import { messageOf, UserError } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import type { Declaration } from '$lib/engine/plugin/declaration';
import { NeedsOtherReader, pathsIn, type FileGuesser } from '$lib/engine/plugin/file-guesser';
import type { DiscoveryContext, TransformDeclaration } from '$lib/engine/plugin/transform';
import { resolveSettings } from '$lib/engine/resolve-settings';
import type { Variables } from '$lib/engine/variables';
import { catalogue, declarationOf, schemasOf, settingsOf } from '$lib/look/declarations';
import { editNode, editNodeSettings, renameNode, sameName } from '$lib/model/flow/edit';
import { findNode, type Flow, type FlowNode, type TransformNode } from '$lib/model/flow/flow';
import type { Setting, Settings } from '$lib/model/settings/setting';
import { fileSystemOf, projectPathOf } from '$lib/storage/runner';
import type { FileRow } from '$lib/transforms/files/file-table';
import type { DraftNode } from '../databases/forms/node-actions';
import { connectionsIn } from '../databases/project-databases.svelte';
import { discoveryContext } from '../document/discoveries.svelte';
import type { FlowEditor } from '../document/flow-editor.svelte';
import { problemOf } from '../operations/problems';
import type { OpenProject } from '../project/open-project.svelte';
import { askToChoose } from '../ui/ask';
import { toasts } from '../ui/toasts.svelte';
import { inProjectHome } from './file-choice';
import type { BoundAid, FormScope } from './scope';

const databaseActions = () => import('../databases/forms/node-actions');

/** A node while its form is open. The flow changes only on OK, as one step of undo. */
export class NodeDraft implements FormScope {
  name = $state('');
  description = $state('');
  values = $state.raw<Settings>({});
  readonly declaration: Declaration | undefined;
  readonly guesser: FileGuesser | undefined;

  constructor(
    private readonly editor: FlowEditor,
    private readonly node: FlowNode,
  ) {
    const { kind } = editor.flow;
    this.name = node.name;
    this.description = node.description;
    this.values = settingsOf(kind, node);
    this.declaration = declarationOf(kind, node);
    this.guesser = kind === 'pipeline' ? catalogue.transforms.get(node.type)?.fromFile : undefined;
  }

  get project(): OpenProject {
    return this.editor.project;
  }

  get variables(): Variables {
    return this.editor.variables;
  }

  get form(): FormScope['form'] {
    return { schema: this.declaration?.settings ?? {}, values: this.values };
  }

  /** The flow as OK would leave it, or why it cannot. */
  readonly outcome: { flow?: Flow; refusal?: string } = $derived.by(() => {
    const { flow } = this.editor;
    const { name } = this.node;
    try {
      const edited = editNodeSettings(flow, name, this.declaration?.settings ?? {}, this.values);
      const described = editNode(edited, name, { description: this.description });
      return {
        flow: this.name === name ? described : renameNode(described, name, this.name, schemasOf(flow.kind)),
      };
    } catch (error) {
      return { refusal: messageOf(error) };
    }
  });

  private readonly layout = $derived.by(() => this.editor.layoutOf(this.outcome.flow ?? this.editor.flow));

  private get nameInLayout(): string {
    return this.outcome.flow ? this.name : this.node.name;
  }

  get isChanged(): boolean {
    return this.outcome.flow !== this.editor.flow;
  }

  /** What would stop a run. It does not stop OK: a form may be finished later. */
  get problem(): string | undefined {
    const { flow } = this.outcome;
    return flow && problemOf(flow, this.layout, findNode(flow, this.name)!);
  }

  get outputFields(): readonly Field[] | undefined {
    return this.layout?.of(this.nameInLayout).output;
  }

  /** Whether it is a database that tells its output fields. */
  get asksDatabase(): boolean {
    const { discoverFields } = (this.declaration ?? {}) as Partial<TransformDeclaration>;
    return !!discoverFields && connectionsIn(this.declaration, this.values).length > 0;
  }

  get hasRequiredSql(): boolean {
    return !!(this.declaration as TransformDeclaration | undefined)?.requiredSql;
  }

  /** Why the database has not told them. */
  get whyFieldsAreUnknown(): string | undefined {
    return this.layout?.of(this.nameInLayout).isOpen
      ? this.editor.discoveries.reasonOf(this.nameInLayout)
      : undefined;
  }

  async learnFields(): Promise<boolean> {
    return !this.layout || (await databaseActions()).learnInput(this.asNode);
  }

  async showDatabaseFields(): Promise<void> {
    await (await databaseActions()).showDatabaseFields(this.asNode);
  }

  async showRequiredSql(): Promise<void> {
    await (await databaseActions()).showRequiredSql(this.asNode);
  }

  private get asNode(): DraftNode {
    return {
      scope: this,
      name: this.nameInLayout,
      discoveries: this.editor.discoveries,
      layout: () => this.layout!,
      nodeOf: (name) => findNode(this.outcome.flow ?? this.editor.flow, name) as TransformNode,
    };
  }

  fields(info?: string): readonly Field[] {
    if (!this.layout) return [];
    const { layout, nameInLayout } = this;
    const source = info && this.values[info];
    if (!source) return layout.of(nameInLayout).input;
    // A table of streams offers the fields of them all.
    const names = typeof source === 'string' ? [source] : this.neighbours('info');
    const fields = names.flatMap((name) => layout.fieldsBetween(name, nameInLayout));
    return fields.filter((field, index) => fields.findIndex(({ name }) => name === field.name) === index);
  }

  neighbours(role: 'info' | 'target' | 'transform'): string[] {
    if (role === 'transform') {
      const others = this.editor.flow.nodes.filter((node) => node !== this.node).map(({ name }) => name);
      return [...new Set([...this.neighbours('info'), ...others])];
    }
    const [own, other] = role === 'target' ? (['from', 'to'] as const) : (['to', 'from'] as const);
    return this.editor.flow.hops.filter((hop) => sameName(hop[own], this.node.name)).map((hop) => hop[other]);
  }

  get caveats(): readonly string[] {
    return this.declaration?.caveats?.(this.values, this.fields()) ?? [];
  }

  aidFor(setting: Setting): BoundAid | undefined {
    const aid = this.layout
      ?.declarationOf(this.node as TransformNode)
      ?.aids?.find((own) => own.setting === setting);
    if (!aid) return undefined;
    const context = (isAsked = false): DiscoveryContext => {
      const own = this.layout!.contextOf(
        findNode(this.outcome.flow ?? this.editor.flow, this.nameInLayout) as TransformNode,
      );
      const written = Object.entries(this.values).filter(
        ([name]) => this.declaration!.settings[name] === setting,
      );
      const settings = { ...own.settings, ...Object.fromEntries(written) };
      return discoveryContext(this.project, { ...own, settings }, { isAsked });
    };
    const { button, suggest, fill } = aid;
    return {
      button,
      fill: fill && (async () => fill(context(true))),
      // With no file chosen yet there is nothing to offer.
      suggest:
        suggest &&
        (async (siblings) =>
          (await suggest(context(), siblings).catch(() => [])).map((one) =>
            typeof one === 'string' ? { value: one } : one,
          )),
    };
  }

  /** The table that Get fields fills from the file. */
  get guessedTable(): string {
    return this.guesser?.fieldsSetting ?? 'fields';
  }

  /** A reader with no fields yet takes all its settings from its first file. */
  fileChosen(value: string): void {
    const { guesser, values, project } = this;
    if (!guesser || (values[this.guessedTable] as Settings[] | undefined)?.length) return;
    const isFolder = project.entries.some(
      ({ kind, path }) => kind === 'folder' && inProjectHome(path) === value,
    );
    if (!isFolder && pathsIn(this.declaration!.settings, guesser, values)[0] === value)
      void this.guess(false);
  }

  async guess(keepsChoices: boolean): Promise<void> {
    const [guesser, schema] = [this.guesser!, this.declaration!.settings];
    const resolved = resolveSettings(schema, this.values, this.variables);
    const [named] = pathsIn(schema, guesser, resolved);
    if (!named) throw new UserError('Choose a file first.');
    // What is not found here may be on a server.
    const path = (await this.firstFile(resolved).catch(() => undefined)) ?? named;
    const guessed = await this.guessFrom(path, keepsChoices ? resolved : undefined);
    // A setting that came back as it went keeps its variables.
    const changed = Object.entries(guessed).filter(([name, value]) => value !== resolved[name]);
    this.values = { ...this.values, ...Object.fromEntries(changed) };
  }

  private async firstFile(resolved: Settings): Promise<string | undefined> {
    const { firstFile, pathSetting } = this.guesser!;
    const files = fileSystemOf(this.project.record);
    if (firstFile) return firstFile(files, resolved);
    const setting = this.declaration!.settings[pathSetting];
    if (setting.kind !== 'table' || !setting.listsFiles) return undefined;
    const finder = await import('$lib/transforms/files/input-files');
    return (await finder.firstFile(files, resolved[pathSetting] as FileRow[])).path;
  }

  /** A file outside the project may be on the server that the pipeline runs on. */
  private async guessFrom(path: string, chosen: Settings | undefined): Promise<Settings> {
    const files = fileSystemOf(this.project.record);
    const isOutside = projectPathOf(files.resolve(path)) === undefined && !(await files.info(path));
    const question = { type: this.node.type, path, chosen };
    const remote =
      isOutside && (await (await import('../remote/servers')).guessRemotely(this.editor, question));
    if (remote) return remote;
    return this.guesser!.guess(files, path, chosen, askToChoose).catch((error) => {
      if (!(error instanceof NeedsOtherReader && error.settings)) throw error;
      toasts.info(error.message);
      return error.settings;
    });
  }
}
