import { UserError, ValueError } from '$lib/data/errors';
import { bucketOf, javaHash } from '$lib/data/java-hash';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { parseIni, parseProperties, type Entry } from '$lib/formats/properties';
import { encodingNamed } from '$lib/formats/text/encodings';
import { readWholeText } from '$lib/formats/text/whole-text';
import { FileRows } from './file-rows';
import type { PropertyInputSettings } from './property-input';

type Context = TransformContext<PropertyInputSettings>;
type Section = [name: string | null, entries: Iterable<Entry>];

export async function readProperties(context: Context): Promise<void> {
  const { settings, variables } = context;
  const rows = new FileRows(context, 'PropertyInput001');
  await rows.readEach(async (source) => {
    if (settings.numberByFile) rows.rowNumber = 0;
    for (const [section, entries] of await sectionsOf(context, source.file.path)) {
      for (const [key, stored] of entries) {
        if (rows.isAtLimit) return;
        const value = settings.substitute ? variables.resolve(stored) : stored;
        const contents = settings.fields.map(({ part }) => (part === 'key' ? key : value));
        await rows.add(source, contents, settings.includeSection ? [section] : []);
      }
    }
  });
}

async function sectionsOf(context: Context, path: string): Promise<Section[]> {
  const { fileType, encoding, section } = context.settings;
  if (fileType === 'property') return [[null, inHashOrder(await loadProperties(context, path, encoding))]];
  const sections = parseIni(await readWholeText(context, path, encodingNamed(encoding)));
  if (section === '') return [...sections];
  if (!sections.has(section)) throw new UserError(`${path} has no section [${section}].`);
  return [[section, sections.get(section)!]];
}

/** Java's own encoding for them is ISO-8859-1, and Hop reads no other. */
export async function loadProperties(
  context: TransformContext<unknown>,
  path: string,
  encoding = '',
): Promise<Map<string, string>> {
  const text = await readWholeText(context, path, encodingNamed(encoding)).catch((error) => {
    if (!(error instanceof ValueError)) throw error;
    context.log.warn(`${path} is not valid ${encoding || 'UTF-8'}, and is read as ISO-8859-1.`);
    return readWholeText(context, path, encodingNamed('ISO-8859-1'));
  });
  return new Map(parseProperties(text));
}

/** The order in which Java's `Properties` lists its keys, and so Hop its rows. */
function inHashOrder(entries: ReadonlyMap<string, string>): Entry[] {
  let buckets = Array.from({ length: 16 }, (): Entry[] => []);
  const place = ([key]: Entry, count: number): number => bucketOf(javaHash(key, 'String'), count);
  let size = 0;
  for (const entry of entries) {
    buckets[place(entry, buckets.length)].push(entry);
    if (++size < 0.75 * buckets.length) continue;
    const larger = Array.from({ length: 2 * buckets.length }, (): Entry[] => []);
    for (const bucket of buckets) {
      // Its last entries that move together keep their order, and the others come before them in reverse.
      const places = bucket.map((one) => place(one, larger.length));
      const tail = places.findLastIndex((one) => one !== places.at(-1)) + 1;
      for (let at = tail - 1; at >= 0; at--) larger[places[at]].push(bucket[at]);
      for (let at = tail; at < bucket.length; at++) larger[places[at]].push(bucket[at]);
    }
    buckets = larger;
  }
  return buckets.flat();
}
