// From scanned cells to typed columns.
import { allValid, type Column } from '$lib/data/column';
import { parseRanges } from '$lib/data/column-text';
import type { ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { packRanges, trimRanges, type Ranges } from '$lib/data/kernels/ranges';
import { decodeUtf8 } from '$lib/data/utf8';
import type { Encoding } from '../text/encodings';
import { isValidUtf8 } from '../text/utf8-bytes';
import type { CsvScanner } from './scanner';

/** With `lazy`, cells stay text until a transform looks at them. */
export function readColumns(
  scanner: CsvScanner,
  fields: readonly Field[],
  { encoding, lazy }: { readonly encoding: Encoding; readonly lazy: boolean },
  report: ReportProblem,
): Column[] {
  const allValidText = isValidUtf8(scanner.bytes, scanner.start, scanner.end);
  return fields.map((field, index) => {
    const cells = scanner.cells(index);
    if (field.type === 'Binary' && encoding.kind === 'utf-8') return packRanges(cells, nullWhereEmpty(cells));
    if (!allValidText) rejectInvalid(cells, field, encoding, report);
    const isPlainText = field.type === 'String' && (field.trim ?? 'none') === 'none';
    if (lazy && !isPlainText) return { ...packRanges(cells, nullWhereEmpty(cells)), pending: field };
    // An empty cell is null even where empty strings are set to differ from nulls.
    if (field.type === 'String') return packRanges(trimRanges(cells, field.trim), nullWhereEmpty(cells));
    return parseRanges(cells.bytes, cells.starts, cells.ends, cells.count, field, report);
  });
}

function nullWhereEmpty({ starts, ends, count }: Ranges): Uint8Array | null {
  let validity: Uint8Array | null = null;
  for (let row = 0; row < count; row++) {
    if (starts[row] === ends[row]) (validity ??= allValid(count))[row >> 3] &= ~(1 << (row & 7));
  }
  return validity;
}

function rejectInvalid(cells: Ranges, field: Field, encoding: Encoding, report: ReportProblem): void {
  const { bytes, starts, ends, count } = cells;
  const message = `It has bytes that are not valid ${encoding.name}. Choose the encoding that the file was saved in.`;
  for (let row = 0; row < count; row++) {
    if (isValidUtf8(bytes, starts[row], ends[row])) continue;
    report({ row, field: field.name, value: decodeUtf8(bytes, starts[row], ends[row]), message });
    ends[row] = starts[row];
  }
}
