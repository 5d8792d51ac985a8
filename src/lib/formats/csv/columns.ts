// From scanned cells to typed columns.
import type { Column } from '$lib/data/column';
import { parseRanges } from '$lib/data/column-text';
import type { ReportProblem } from '$lib/data/errors';
import type { Field } from '$lib/data/field';
import { packFilled, type Ranges } from '$lib/data/kernels/ranges';
import { withSimd } from '$lib/data/simd/machine';
import { simdIsValidUtf8 } from '$lib/data/simd/utf8';
import { decodeUtf8 } from '$lib/data/utf8';
import type { Encoding } from '../text/encodings';
import type { CellTable } from '../text/line-batch';
import { isValidUtf8 } from '../text/utf8-bytes';

/** With `lazy`, cells stay text until a transform looks at them. */
export function readColumns(
  scanner: CellTable,
  fields: readonly Field[],
  { encoding, lazy }: { readonly encoding: Encoding; readonly lazy: boolean },
  report: ReportProblem,
): Column[] {
  const { bytes, start, end } = scanner;
  const read = (allValidText: boolean): Column[] =>
    fields.map((field, index) => {
      const cells = scanner.cells(index);
      if (field.type === 'Binary' && encoding.kind === 'utf-8') return packFilled(cells);
      if (!allValidText || scanner.cutsCharacters) rejectInvalid(cells, field, encoding, report);
      const isPlainText = field.type === 'String' && (field.trim ?? 'none') === 'none';
      if (lazy && !isPlainText) return { ...packFilled(cells), pending: field };
      // An empty cell is null even where empty strings are set to differ from nulls.
      if (field.type === 'String') return packFilled(cells, field.trim);
      return parseRanges(cells.bytes, cells.starts, cells.ends, cells.count, field, report);
    });
  // The text is copied to the WebAssembly kernels once, for all the columns.
  const columns = withSimd(scanner.rows, (machine) => {
    machine.holdText(bytes, start, end);
    return read(simdIsValidUtf8(machine, bytes, start, end));
  });
  return columns ?? read(isValidUtf8(bytes, start, end));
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
