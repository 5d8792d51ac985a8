// What the rest of a project may do for one file: set its variables, write its input, or fill in its settings.
import { decodeUtf8 } from '$lib/data/utf8';
import type { FileSystem } from '$lib/engine/host';
import { fileNameOf, stemOf } from '$lib/engine/paths';
import { isWriter } from '$lib/engine/plugin/writers';
import type { MetadataStore } from '$lib/engine/project/metadata';
import { readWholeFile } from '$lib/engine/whole-files';
import { catalogue } from '$lib/look/declarations';
import { flowKindOf, openFlow, saveFlow, type Flow } from '$lib/model/flow/flow';
import { printNode } from '$lib/model/xml/tree';
import { mentions } from '../fields/field-texts';
import { leavesOf } from '../search/leaves';

export interface ProjectView {
  readonly files: FileSystem;
  readonly metadata: MetadataStore;
  /** Of all its files, in full. `version` differs once one has changed. */
  readonly entries: readonly { readonly path: string; readonly size: number; readonly version: string }[];
  /** Connections that work with no definition. */
  readonly standIns: ReadonlySet<string>;
}

const LARGEST_READ = 2 ** 20;
const USES_OF_VARIABLES = /\$\{[^{}]*\}|%%[^%]*%%/g;

/** The texts of the files that were last looked through. */
let texts = new Map<string, Promise<string>>();

export class Surroundings {
  constructor(
    readonly project: ProjectView,
    private readonly flow: Flow,
    private readonly path: string,
  ) {}

  /** Whether any file names it other than to use it: as a parameter, in Set variables, in a script. */
  async maySet(variable: string): Promise<boolean> {
    const all = [decodeUtf8(saveFlow(this.flow)), ...(await this.textsWith(variable)).values()];
    return all.some((text) => mentions(text.replace(USES_OF_VARIABLES, ' '), variable));
  }

  async mayWrite(path: string, reader: string): Promise<boolean> {
    const stem = stemOf(path).replace(/[._-].*/, '') || stemOf(path);
    // An output's name may get an extension, a date or a number after it.
    const mayName = (text: string): boolean =>
      mentions(text, fileNameOf(path)) ||
      (fileNameOf(text).startsWith(stem) && fileNameOf(path).startsWith(stemOf(text).replace(/\$\{.*/, '')));
    for (const flow of [this.flow, ...(await this.flowsWith(stem))]) {
      await catalogue.loadFor(flow);
      const writers = flow.nodes.filter((node) =>
        flow.kind === 'pipeline' ? isWriter(catalogue, node) : flow !== this.flow || node.name !== reader,
      );
      const written = writers.filter(({ type }) => !/^(PIPELINE|WORKFLOW)$/.test(type));
      if (written.some(({ element }) => leavesOf(element).some(({ text }) => mayName(text)))) return true;
    }
    return false;
  }

  /** Metadata injection then gives it its settings, so they cannot be judged here. */
  async isTemplate(): Promise<boolean> {
    const name = fileNameOf(this.path);
    return (await this.flowsWith(name, 'MetaInject')).some(({ nodes }) =>
      nodes.some(({ type, element }) => type === 'MetaInject' && printNode(element).includes(name)),
    );
  }

  private async flowsWith(...words: string[]): Promise<Flow[]> {
    const flows: Flow[] = [];
    for (const [path, text] of await this.textsWith(words[0])) {
      const kind = flowKindOf(path);
      if (!kind || !words.every((word) => text.includes(word))) continue;
      // A broken file is that file's problem.
      const flow = await readWholeFile(this.project.files, path)
        .then((bytes) => openFlow(kind, bytes))
        .catch(() => undefined);
      if (flow) flows.push(flow);
    }
    return flows;
  }

  private async textsWith(word: string): Promise<Map<string, string>> {
    const { entries, files } = this.project;
    const wanted = entries.filter(
      ({ path, size }) =>
        path !== this.path && size <= LARGEST_READ && /\.(hpl|hwf|json|properties)$/i.test(path),
    );
    const read = (path: string): Promise<string> => readWholeFile(files, path).then(decodeUtf8, () => '');
    const current = wanted.map(({ path, version }) => [version, texts.get(version) ?? read(path)] as const);
    texts = new Map(current);
    const all = await Promise.all(current.map(([, text]) => text));
    return new Map(
      wanted.map(({ path }, at) => [path, all[at]] as const).filter(([, text]) => text.includes(word)),
    );
  }
}
