import type { Condition } from '$lib/data/condition';
import { childMargin, editAt, newElement, withChildrenNamed, withText, type Margin } from '../xml/edit';
import { childrenNamed, descend, splitLastStep, type XmlElement } from '../xml/tree';
import { CONDITION_SCHEMA, conditionToSettings } from './condition-schema';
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
    return editAt(parent, margin, container, (element, inner) =>
      writeRows(setting.columns, element, inner, name, value as Settings[]),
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
  const present = childrenNamed(container, name);
  const rowMargin = childMargin(container, margin);
  const origins = matchRows(
    present.map((element) => readSettings(columns, element)),
    rows,
  );
  const elements = rows.map((row, index) =>
    origins[index] < 0
      ? writeAllSettings(columns, newElement(name), rowMargin, row)
      : writeSettings(columns, present[origins[index]], rowMargin, row),
  );
  return withChildrenNamed(container, margin, name, elements);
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
