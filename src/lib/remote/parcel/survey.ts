// Which of the project's files a run may read. Where only the run can tell, every file that could be meant is taken.
import { UserError } from '$lib/data/errors';
import { Line } from '$lib/engine/database/line';
import { isEmbedded, storedPath, type Connection } from '$lib/engine/database/link';
import { nameFilter, walkFolder, type FileSearch } from '$lib/engine/file-walk';
import { fileUri, folderOf, isBelow, joinPath, outermostPath } from '$lib/engine/paths';
import type { RemoteJob } from '$lib/engine/remote-engine';
import { resolveSettings } from '$lib/engine/resolve-settings';
import { Variables } from '$lib/engine/variables';
import { loadFile } from '$lib/engine/whole-files';
import { CONNECTION_TYPE, loadConnection } from '$lib/formats/sql/connection';
import { liveJournal } from '$lib/formats/sql/embedded/database-file';
import { PATIENCE_MS } from '$lib/formats/sql/embedded/remote-link';
import { flowKindOf, openFlow, type Flow, type FlowNode } from '$lib/model/flow/flow';
import { jsonText } from '$lib/model/json-document';
import { readSettings } from '$lib/model/settings/read';
import type { TextRole } from '$lib/model/settings/setting';
import { applies, textsWithRole } from '$lib/model/settings/values';
import { searchesIn } from '$lib/transforms/files/file-table';
import { FileIndex } from './file-index';
import { pathIn, textsIn, variablesAt } from './texts';

const MORE_FILES_VARIABLE = 'SLUICE_SEND_FILES';
/** Stands for the value of a variable that is not known yet. No path holds it. */
const ANYTHING = '\uffff';
const OPEN_VARIABLE = /\$\{.*?\}|%%.*?%%/g;

function isOpen(text: string): boolean {
  return text.search(OPEN_VARIABLE) >= 0;
}

function isWhollyOpen(text: string): boolean {
  return text.replace(OPEN_VARIABLE, '').replaceAll(ANYTHING, '') === '';
}

/** A wildcard that the run completes, or that it will refuse itself, rules nothing out. */
function anyNameFits(wildcard: string): boolean {
  try {
    nameFilter(wildcard);
    return isOpen(wildcard);
  } catch {
    return true;
  }
}

export function projectRoots({ variables, launch, runtime }: RemoteJob): string[] {
  const homes = [
    variables.get('PROJECT_HOME') || folderOf(launch.path),
    variables.get('PARENT_PROJECT_HOME'),
  ];
  return homes.flatMap((home) => (home ? [runtime.host.files.resolve(home)] : []));
}

export class Survey {
  readonly roots: readonly string[];
  /** Sizes by path. Only pipelines and workflows may lie outside the roots. */
  readonly files = new Map<string, number>();
  /** Those that the run may expect to write in. */
  readonly folders = new Set<string>();
  /** Whether it appends to a file whose name only the run knows. */
  mayAppend = false;
  private readonly flows: Map<string, Flow>;
  private readonly index: FileIndex;
  /** Any of these may be the name of a variable that the run sets. */
  private readonly words = new Set<string>();

  constructor(private readonly job: RemoteJob) {
    this.roots = projectRoots(job);
    this.flows = new Map([[job.launch.path, job.launch.flow]]);
    this.index = new FileIndex(job.runtime.host.files);
  }

  async take(): Promise<void> {
    await this.addListed();
    await this.addAides();
    // A flow that is found late may set a variable that an earlier one uses.
    for (let known = 0; known < this.flows.size;) {
      known = this.flows.size;
      for (const [path, flow] of this.flows) await this.visit(path, flow);
    }
  }

  private async addListed(): Promise<void> {
    const { variables, runtime, launch } = this.job;
    for (const { path } of launch.previous.files) await this.add(path);
    for (const name of variables.resolve(variables.get(MORE_FILES_VARIABLE) ?? '').split(',')) {
      if (name.trim() === '') continue;
      const path = runtime.host.files.resolve(joinPath(this.roots[0], name.trim()));
      const info = this.isInProject(path) ? await runtime.host.files.info(path) : undefined;
      if (!info) throw new UserError(`${MORE_FILES_VARIABLE} names ${path}, which is not in the project.`);
      for (const file of info.kind === 'file' ? [path] : await this.index.filesBelow(path))
        await this.add(file);
    }
  }

  /** The pipelines of logs and resolvers, which no setting names. */
  private async addAides(): Promise<void> {
    const { variables, runtime } = this.job;
    const logs = Object.values(runtime.runLogs)
      .flat()
      .map((log) => log.pipelineFilename);
    const resolvers = Array.from(variables.resolvers.values(), ({ options }) => options.filename);
    for (const name of [...logs, ...resolvers])
      await this.add(pathIn(jsonText(name), variables, runtime.host.files));
  }

  private async visit(path: string, flow: Flow): Promise<void> {
    await this.job.runtime.catalogue.loadFor(flow);
    const nodes: readonly FlowNode[] = flow.nodes;
    if (flow !== this.job.launch.flow) for (const { name } of flow.parameters) this.words.add(name);
    for (const { element } of nodes) for (const text of textsIn(element)) this.words.add(text);
    const variables = variablesAt(this.job.variables, flow, path);
    const settled = new Variables(
      Object.fromEntries(Object.entries(variables.toRecord()).filter(([name]) => !this.words.has(name))),
    );
    for (const node of nodes) await this.visitNode(flow, node, variables, settled);
  }

  private async visitNode(
    { kind }: Flow,
    node: FlowNode,
    variables: Variables,
    settled: Variables,
  ): Promise<void> {
    const { catalogue, metadata, host } = this.job.runtime;
    const schema = catalogue.of(kind).get(node.type)?.settings ?? {};
    const values = readSettings(schema, node.element);
    const named = (role: TextRole) => textsWithRole(schema, values, role).filter(({ text }) => text !== '');
    const outputs = named('output-file').map(({ text }) => text);
    const hasFixedOutput = named('output-file').some(
      ({ text, setting }) => applies(setting, values) && !isWhollyOpen(settled.resolve(text)),
    );

    for (const text of new Set(textsIn(node.element)))
      if (!outputs.includes(text)) await this.add(pathIn(text, variables, host.files));
    for (const { text, setting } of [...named('file'), ...named('path')])
      for (const path of await this.matching(text, settled))
        if (!setting.of || flowKindOf(path) === setting.of) await this.add(path);
    for (const { text } of [...named('folder'), ...named('path')])
      await this.addFolder(pathIn(text, variables, host.files));
    for (const text of outputs) await this.addFolder(folderOf(pathIn(text, variables, host.files) ?? ''));

    for (const { text, setting, applies: isUsed } of named('metadata')) {
      if (!isUsed || setting.of !== CONNECTION_TYPE) continue;
      const name = settled.resolve(text);
      for (const one of isOpen(name) ? await metadata.names(CONNECTION_TYPE) : [name])
        await this.addDatabase(one, variables, settled);
    }

    const appends = Object.entries(schema).some(
      ([name, setting]) => /append/i.test(setting.key) && values[name] === true && applies(setting, values),
    );
    this.mayAppend ||= appends && !hasFixedOutput;
    // An extension, a date or a number may follow the name.
    for (const text of appends ? outputs : [])
      for (const path of await this.matching(text + ANYTHING, settled)) await this.add(path);

    for (const known of [variables, settled])
      for (const search of searchesIn(schema, resolveSettings(schema, values, known)))
        await this.addFound(search);

    const filesRead = (kind === 'workflow' ? catalogue.actions : catalogue.transforms).get(
      node.type,
    )?.filesRead;
    for (const read of (await filesRead?.({
      settings: resolveSettings(schema, values, variables),
      variables,
      metadata,
    })) ?? [])
      await (typeof read === 'string'
        ? this.add(host.files.resolve(outermostPath(read)))
        : this.addFound(read));
  }

  /** The file or folder of an embedded database. A connection that cannot be read here is left to the server. */
  private async addDatabase(name: string, variables: Variables, settled: Variables): Promise<void> {
    const { metadata, host } = this.job.runtime;
    const [connection, known] = await Promise.all(
      [variables, settled].map((own) =>
        loadConnection({ metadata, variables: own }, name).catch(() => undefined),
      ),
    );
    if (!connection || !isEmbedded(connection) || !storedPath(connection)) return;
    if (known && isOpen(known.database)) {
      // The server would make one that was not sent, and that must not take the place of the one here.
      this.mayAppend = true;
      for (const path of await this.matching(known.database, settled)) await this.add(path);
    }
    const path = host.files.resolve(connection.database);
    await this.addFolder(folderOf(path));
    if (!this.isInProject(path) || !(await host.files.info(path))) return;
    // The editor may be asking it for a query's fields.
    for (const deadline = Date.now() + PATIENCE_MS; Line.isInUse(host, connection);) {
      if (Date.now() > deadline)
        throw new UserError(`${path} cannot be sent to the server while a run here has it open.`);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    await this.settleJournal(connection, path);
    // Closing it may have changed its size.
    this.index.forget(folderOf(path));
    this.files.delete(path);
    await this.addFound({ path, subfolders: true });
  }

  /** A journal that stayed here would be replayed over the file that comes back. */
  private async settleJournal(connection: Connection, path: string): Promise<void> {
    const { host } = this.job.runtime;
    const journal = await liveJournal(host.files, connection.product, path);
    if (!journal) return;
    await (await host.connect(connection)).close();
    if (await liveJournal(host.files, connection.product, path))
      throw new UserError(`${path} cannot be sent: ${journal} shows that another program has it open.`);
    this.files.delete(journal);
  }

  private async addFound({ path, include = '', subfolders }: FileSearch): Promise<void> {
    const { files } = this.job.runtime.host;
    const open = path.search(OPEN_VARIABLE);
    // Where the run completes the path, it may mean any folder below the part that is known.
    const known = open < 0 ? path : path.slice(0, open).replace(/[^\\/]*$/, '');
    const folder = known.trim() && pathIn(`${known}/`, new Variables(), files);
    if (!folder || !this.isInProject(folder)) return;
    if ((await files.info(folder))?.kind !== 'folder') return this.add(folder);
    const mayFit = anyNameFits(include) ? () => true : nameFilter(include);
    this.folders.add(folder);
    const walker = { files, checkpoint: async () => {} };
    for await (const found of walkFolder(walker, folder, { subfolders: subfolders || open >= 0 })) {
      if (found.relative.split('/').includes('.git')) continue;
      if (found.kind === 'folder') this.folders.add(found.path);
      else if (mayFit(found.name, fileUri(found.path))) await this.add(found.path);
    }
  }

  /** The project's files that a text with open variables could name. */
  private async matching(text: string, settled: Variables): Promise<string[]> {
    const open = settled.resolve(text).replace(OPEN_VARIABLE, ANYTHING);
    // A whole path in a variable is found where the variable is set.
    if (!open.includes(ANYTHING) || isWhollyOpen(open)) return [];
    const pattern = open.startsWith(ANYTHING)
      ? open
      : pathIn(`${open}/`, new Variables(), this.job.runtime.host.files);
    if (!pattern) return [];
    const literals = pattern.replaceAll('\\', '/').split(ANYTHING);
    const shape = new RegExp(`^${literals.map((literal) => literal.replace(/[^\w/]/g, '\\$&')).join('.*')}$`);
    const folders = literals[0]
      ? [folderOf(literals[0])].filter((folder) => this.isInProject(folder))
      : this.roots;
    const candidates = await Promise.all(folders.map((folder) => this.index.filesBelow(folder)));
    return candidates.flat().filter((path) => shape.test(path));
  }

  private async add(path: string | undefined): Promise<void> {
    if (!path || this.files.has(path)) return;
    const kind = flowKindOf(path);
    const info = kind || this.isInProject(path) ? await this.index.info(path) : undefined;
    if (info?.kind !== 'file') return;
    this.files.set(path, info.size);
    if (!kind || this.flows.has(path)) return;
    // A broken one goes as it is, and fails where a local run would.
    const flow = await loadFile(this.job.runtime.host.files, path, (bytes) => openFlow(kind, bytes)).catch(
      () => undefined,
    );
    if (flow) this.flows.set(path, flow);
  }

  private async addFolder(path: string | undefined): Promise<void> {
    if (path && this.isInProject(path) && (await this.index.info(path))?.kind === 'folder')
      this.folders.add(path);
  }

  isInProject(path: string): boolean {
    return this.roots.some((root) => isBelow(path, root));
  }
}
