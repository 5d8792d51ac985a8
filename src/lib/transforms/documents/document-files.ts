// The files that a writer of XML or JSON fills, one after another.
import { buildColumn } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Encoder } from '$lib/formats/text/encode';
import { encodingNamed } from '$lib/formats/text/encodings';
import { OutputFiles, type OutputFile } from '../output/output-files';

type NamingSettings = Omit<ConstructorParameters<typeof OutputFiles>[0]['settings'], 'extension'>;

export interface DocumentFileSettings extends Partial<NamingSettings> {
  readonly path: string;
  readonly extension: string;
  readonly encoding: string;
}

const PLAIN_NAMES: NamingSettings = {
  compression: 'None',
  append: false,
  makeFolder: false,
  addToResult: false,
  ownDateMask: false,
  dateMask: '',
  addDate: false,
  addTime: false,
  addCopy: false,
  addPartition: false,
};

export class DocumentFiles {
  private readonly files: OutputFiles;
  private readonly encoder: Encoder;
  private file: OutputFile | undefined;
  private needsMark = false;
  private hasWarned = false;
  private pending = '';
  /** How many have been opened. */
  count = 0;

  constructor(
    private readonly context: TransformContext<unknown>,
    private readonly settings: DocumentFileSettings,
  ) {
    this.files = new OutputFiles(
      Object.create(context, { settings: { value: { ...PLAIN_NAMES, ...settings } } }),
    );
    this.encoder = new Encoder(encodingNamed(settings.encoding));
  }

  /** `part` tells the files of a split apart. */
  async open(part?: number | string): Promise<void> {
    await this.flush();
    this.file = await this.files.open(this.settings.path, part);
    this.needsMark = !this.file.continues;
    this.count++;
  }

  /** It is held until `flush`. */
  add(text: string): void {
    this.pending += text;
  }

  async flush(): Promise<void> {
    if (this.pending === '') return;
    const text = buildColumn('String', 1, () => this.pending) as BytesColumn;
    this.pending = '';
    const { values, offsets } = this.encoder.column(text, () => this.warnOfLoss());
    if (this.needsMark && this.encoder.mark.length > 0) await this.file!.write(this.encoder.mark);
    this.needsMark = false;
    await this.file!.write(values.subarray(offsets[0], offsets[1]));
  }

  async commit(): Promise<void> {
    await this.flush();
    await this.context.checkpoint();
    await this.files.commit();
  }

  private warnOfLoss(): void {
    if (!this.hasWarned)
      this.context.log.warn(`Characters that ${this.settings.encoding} lacks are written as '?'.`);
    this.hasWarned = true;
  }
}
