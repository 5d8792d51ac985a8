// The formulas of a workbook are worked out by the functions that the Formula transform has.
import type { TransformContext } from '$lib/engine/plugin/transform';
import { ErrorCell } from '$lib/formats/spreadsheet/cells';
import type { Calculator, Result } from '$lib/formats/spreadsheet/draft';
import { CellError, ERRORS, fail, NA, type Cell } from '../scripting/spreadsheet/cells';
import { parseFormula } from '../scripting/spreadsheet/compile';
import { attempt, type Term } from '../scripting/spreadsheet/terms';

function cellOf(value: Result): Cell {
  return value instanceof ErrorCell ? fail(ERRORS.find(({ text }) => text === value.code) ?? NA) : value;
}

export function sheetCalculator(context: TransformContext<unknown>): Calculator {
  let hasTold = false;
  return {
    calculate(formula, areas) {
      const terms = areas.map((values): Term => ({
        value: () => cellOf(values()[0][0]),
        cells: () => values().map((line) => line.map(cellOf)),
      }));
      const result = attempt(parseFormula(formula, { fields: [], terms }), []);
      return result instanceof CellError ? new ErrorCell(result.text) : result;
    },
    passedOver(place, reason) {
      if (!hasTold)
        context.log.warn(
          `The formula in ${place} gets its result only when a spreadsheet opens the file. ${reason}.`,
        );
      hasTold = true;
    },
    checkpoint: () => context.checkpoint(),
  };
}
