import type { Condition } from '$lib/data/condition';
import { childMargin, editAt, newElement, withChildrenNamed, withText, type Margin } from '../xml/edit';
import { childrenNamed, descend, elementsAt, splitLastStep, type XmlElement } from '../xml/tree';
import { CONDITION_SCHEMA, conditionToSettings } from './condition-schema';
import { flatten, unflatten } from './flattened';
import { numberedRows, pathInUse, readSetting, readSettings } from './read';
import type { Schema, Setting, Settings, TableSetting } from './setting';
import { sameValue } from './values';

/** Writes the values that differ from what the element holds, and touches nothing else. */
export function writeSettings(
  schema: Schema,
  element: XmlElement,
  margin: Margin,
  values: Settings,
): XmlElement {
  for (const [name, setting] of Object.entries(schema)) {
    const value = values[name];
    if (value !== undefined && !sameValue(value, readSetting(setting, element))) {
      element = writeSetting(setting, element, margin, value);
    }
  }
  return element;
}

/** Writes every setting, as Hop does for what is new: its reading of an absent element is not always ours. */
export function writeAllSettings(
  schema: Schema,
  element: XmlElement,
  margin: Margin,
  values: Settings,
): XmlElement {
  for (const [name, setting] of Object.entries(schema)) {
    element = writeSetting(setting, element, margin, values[name] ?? setting.initial);
  }
  return element;
}

function writeSetting(setting: Setting, parent: XmlElement, margin: Margin, value: unknown): XmlElement {
  const path = pathInUse(setting, parent);
  if (setting.kind === 'table') {
    if (numberedRows(setting, parent).length > 0)
      return writeNumberedRows(setting, parent, margin, value as Settings[]);
    const [container, name] = splitLastStep(path);
    const write = isFlattened(setting, parent, path) ? writeFlattenedRows : writeRows;
    return editAt(parent, margin, container, (element, inner) =>
      write(setting.columns, element, inner, name, value as Settings[]),
    );
  }
  if (setting.kind === 'condition') {
    const write = descend(parent, path) ? writeSettings : writeAllSettings;
    const values = conditionToSettings(value as Condition);
    return editAt(parent, margin, path, (element, inner) => write(CONDITION_SCHEMA, element, inner, values));
  }
  const text = setting.kind === 'flag' ? (value ? 'Y' : 'N') : String(value);
  return editAt(parent, margin, path, (element, inner) => withText(element, text, inner));
}

function writeRows(
  columns: Schema,
  container: XmlElement,
  margin: Margin,
  name: string,
  rows: readonly Settings[],
): XmlElement {
  const elements = rowElements(
    columns,
    childrenNamed(container, name),
    childMargin(container, margin),
    name,
    rows,
  );
  return withChildrenNamed(container, margin, name, elements);
}

function isFlattened(table: TableSetting, parent: XmlElement, path: string): boolean {
  if (!table.flattens) return false;
  return (
    path !== table.key ||
    elementsAt(parent, path).some((element) => unflatten(table.columns, element).length > 1)
  );
}

function writeFlattenedRows(
  columns: Schema,
  container: XmlElement,
  margin: Margin,
  name: string,
  rows: readonly Settings[],
): XmlElement {
  const holders = childrenNamed(container, name);
  const inner = childMargin(container, margin);
  const present = holders.flatMap((holder) => unflatten(columns, holder));
  const elements = rowElements(columns, present, inner, name, rows).map((element, index, all) => {
    // Cells go by their position, so one that a row lacks would be taken from a later row.
    const lacking = Object.entries(columns).filter(
      ([, { key }]) => !descend(element, key) && all.slice(index).some((later) => descend(later, key)),
    );
    return writeAllSettings(Object.fromEntries(lacking), element, inner, rows[index]);
  });
  return withChildrenNamed(container, margin, name, [flatten(columns, holders[0], inner, elements)]);
}

function rowElements(
  columns: Schema,
  present: readonly XmlElement[],
  rowMargin: Margin,
  name: string,
  rows: readonly Settings[],
): XmlElement[] {
  const origins = matchRows(
    present.map((element) => readSettings(columns, element)),
    rows,
  );
  return rows.map((row, index) =>
    origins[index] < 0
      ? writeAllSettings(columns, newElement(name), rowMargin, row)
      : writeSettings(columns, present[origins[index]], rowMargin, row),
  );
}

function writeNumberedRows(
  table: TableSetting,
  parent: XmlElement,
  margin: Margin,
  rows: readonly Settings[],
): XmlElement {
  const { row: prefix, count } = table.formerlyNumbered!;
  for (const { name } of numberedRows(table, parent).slice(rows.length))
    parent = withChildrenNamed(parent, margin, name, []);
  for (const [index, row] of rows.entries())
    parent = editAt(parent, margin, prefix + index, (element, inner) =>
      writeSettings(table.columns, element, inner, row),
    );
  if (!count) return parent;
  return editAt(parent, margin, count, (element, inner) => withText(element, String(rows.length), inner));
}

/** For each new row, the old row that it is, or -1. So a row keeps its unknown elements when it moves or changes. */
export function matchRows(before: readonly Settings[], after: readonly Settings[]): number[] {
  const free = new Set(before.keys());
  const claim = (index: number | undefined): number =>
    index !== undefined && free.delete(index) ? index : -1;
  const inPlace = before.length === after.length;
  return after
    .map((row, index) => (inPlace && sameValue(row, before[index]) ? claim(index) : -1))
    .map((origin, index) =>
      origin >= 0 ? origin : claim(firstOf(free, (old) => sameValue(before[old], after[index]))),
    )
    .map((origin) => (origin >= 0 ? origin : claim(firstOf(free, () => true))));
}

function firstOf(indexes: ReadonlySet<number>, test: (index: number) => boolean): number | undefined {
  for (const index of indexes) if (test(index)) return index;
  return undefined;
}
