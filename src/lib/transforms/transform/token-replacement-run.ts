import type { Batch } from '$lib/data/batch';
import { ByteBuffer } from '$lib/data/byte-buffer';
import { columnFromValues, textAt } from '$lib/data/cells';
import type { BytesColumn } from '$lib/data/column';
import { UserError, type ReportProblem } from '$lib/data/errors';
import { requireField } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { Encoder } from '$lib/formats/text/encode';
import { encodingNamed } from '$lib/formats/text/encodings';
import { TextSource } from '$lib/formats/text/text-source';
import { textsOf } from '../field-changes';
import { OutputFiles, type OutputFile } from '../output/output-files';
import { LINE_ENDS } from '../text-settings';
import type { TokenSettings } from './token-replacement';

type Context = TransformContext<TokenSettings>;

const PIECE_BYTES = 1 << 18;

export async function replaceTokens(context: Context): Promise<void> {
  const { settings, variables } = context;
  const readTemplate = templateReader(context);
  const sink = settings.to === 'File' ? new FileSink(context) : undefined;
  await mapBatches(context, async (batch, report) => {
    const values = new Map(
      settings.tokens.map(({ name, field }) => [name, textReader(batch, field, report)]),
    );
    const templateAt = settings.from === 'Field' && textReader(batch, settings.templateField, report);
    const templatePathAt =
      settings.from === 'File' &&
      pathReader(
        batch,
        settings.templatePathInField && settings.templatePathField,
        settings.templatePath,
        report,
      );
    const pathAt =
      sink && pathReader(batch, settings.pathInField && settings.pathField, settings.path, report);
    const texts: (string | null)[] = [];
    for (let row = 0; row < batch.length; row++) {
      const templatePath = templatePathAt && templatePathAt(row);
      const template = templateAt
        ? templateAt(row)
        : templatePath
          ? await readTemplate(templatePath)
          : settings.template;
      const valueOf = (name: string): string | undefined => {
        const valueAt = values.get(name);
        return valueAt && variables.resolve(valueAt(row) ?? '');
      };
      const text = template && fillIn(template, settings, valueOf);
      const path = pathAt?.(row);
      if (path) await sink!.write(path, text ?? '');
      else texts.push(text);
    }
    return sink ? batch : batch.append(context.outputFields, columnFromValues('String', texts));
  });
  await sink?.commit();
}

function textReader(batch: Batch, field: string, report: ReportProblem): (row: number) => string | null {
  const texts = textsOf(batch, requireField(batch.fields, field), report);
  return (row) => textAt(texts, row);
}

function pathReader(
  batch: Batch,
  field: string | false,
  fixed: string,
  report: ReportProblem,
): (row: number) => string | null {
  if (field === false) return () => fixed;
  const pathAt = textReader(batch, field, report);
  return (row) => {
    const path = pathAt(row);
    if (!path) report({ row, field, message: 'It must hold the name of a file.' });
    return path;
  };
}

function fillIn(
  template: string,
  { opener, closer }: TokenSettings,
  valueOf: (name: string) => string | undefined,
): string {
  let filled = '';
  for (let done = 0; ;) {
    const start = template.indexOf(opener, done);
    const end = start < 0 ? -1 : template.indexOf(closer, start + opener.length);
    if (end < 0) return filled + template.slice(done);
    const value = valueOf(template.slice(start + opener.length, end));
    filled +=
      value === undefined ? template.slice(done, end + closer.length) : template.slice(done, start) + value;
    done = end + closer.length;
  }
}

/** Remembers the last file, since most often all rows have the same. */
function templateReader({ settings, files, pipeline, name }: Context): (path: string) => Promise<string> {
  let last = { path: '', text: '' };
  return async (path) => {
    if (path === last.path) return last.text;
    const file = await files.openRead(path);
    const source = await TextSource.open(file, encodingNamed(settings.encoding));
    const [stream, bytes] = [source.stream(), new ByteBuffer()];
    while (await stream.fill(bytes, PIECE_BYTES));
    await file.close();
    try {
      last = { path, text: new TextDecoder('utf-8', { fatal: true }).decode(bytes.view()) };
    } catch {
      throw new UserError(`${files.resolve(path)} is not in ${source.encoding.name}. Choose its 'Encoding'.`);
    }
    if (settings.addTemplateToResult)
      await pipeline.addResultFile({ path: files.resolve(path), kind: 'general', origin: name });
    return last.text;
  };
}

class FileSink {
  private readonly encoder: Encoder;
  private readonly files: OutputFiles;
  private readonly opened = new Map<string, OutputFile>();
  private readonly extension: string;
  private rows = 0;
  private hasWarned = false;

  constructor(private readonly context: Context) {
    const { settings } = context;
    this.encoder = new Encoder(encodingNamed(settings.encoding));
    // As in Hop, a name from a field gets nothing added, and any other gets it before its extension.
    const plain = { addDate: false, addTime: false, ownDateMask: false, addCopy: false, addPartition: false };
    this.extension = settings.pathInField ? '' : (/\.([^./\\]+)$/.exec(settings.path)?.[1] ?? '');
    this.files = new OutputFiles({
      ...context,
      settings: {
        ...settings,
        ...(settings.pathInField && plain),
        extension: this.extension,
        compression: 'None',
      },
    });
  }

  async write(path: string, text: string): Promise<void> {
    const { settings, files, log } = this.context;
    const part =
      settings.splitEvery > 0 && !settings.pathInField
        ? Math.floor(this.rows / settings.splitEvery)
        : undefined;
    const key = `${part} ${files.resolve(path)}`;
    let file = this.opened.get(key);
    if (!file) {
      file = await this.files.open(this.extension ? path.slice(0, -this.extension.length - 1) : path, part);
      this.opened.set(key, file);
      if (!file.continues) await file.write(this.encoder.mark);
    }
    this.rows++;
    const line = columnFromValues('String', [text + LINE_ENDS[settings.lineEnd]]) as BytesColumn;
    const { values, offsets } = this.encoder.column(line, () => {
      if (!this.hasWarned)
        log.warn(
          `Row ${this.rows} has a character that ${settings.encoding} lacks. Each such one is written as '?'.`,
        );
      this.hasWarned = true;
    });
    await file.write(values.subarray(0, offsets[1]));
    this.context.count('output', 1);
  }

  commit(): Promise<void> {
    return this.files.commit();
  }
}
