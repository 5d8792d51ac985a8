// Which settings a form shows, and how they are grouped.
import type { Schema, Setting, Settings } from '$lib/model/settings/setting';
import { applies, sameValue } from '$lib/model/settings/values';
import { isConnection } from '../databases/project-databases.svelte';
import { isBrowsable } from './file-choice';

export type Named = readonly [name: string, setting: Setting];

export interface Section {
  readonly shape: 'flags' | 'boxes' | 'block';
  readonly members: Named[];
}

export function shownSettings(schema: Schema, values: Settings): Named[] {
  return Object.entries(schema).filter(([, setting]) => !setting.hidden && applies(setting, values));
}

/** Between two blocks, boxes gather in one grid and flags in another. A setting stays below those it depends on. */
export function sectionsOf(settings: readonly Named[]): Section[] {
  const sections: Section[] = [];
  for (const named of settings) {
    const shape = shapeOf(named[1]);
    const conditions = Object.keys(named[1].when ?? {});
    const earliest = sections.findLastIndex(
      (section) => section.shape === 'block' || section.members.some(([name]) => conditions.includes(name)),
    );
    const home =
      shape !== 'block' && sections.slice(Math.max(earliest, 0)).find((section) => section.shape === shape);
    if (home) home.members.push(named);
    else sections.push({ shape, members: [named] });
  }
  return sections;
}

function shapeOf(setting: Setting): Section['shape'] {
  if (setting.kind === 'flag') return 'flags';
  if (setting.kind === 'table' || setting.kind === 'condition' || isConnection(setting)) return 'block';
  return setting.kind === 'text' &&
    (setting.wide || setting.role === 'multiline' || setting.role === 'code' || isBrowsable(setting))
    ? 'block'
    : 'boxes';
}

export function isChanged(setting: Setting, value: unknown): boolean {
  return !sameValue(value, setting.initial) && !sameValue(value, setting.absent);
}

/** How wide a dialog for these settings should be. */
export function widthFor(schema: Schema): number {
  const widths = Object.values(schema).map((setting) => {
    if (setting.hidden || setting.advanced) return 0;
    if (setting.kind === 'table')
      return Object.values(setting.columns).filter(({ hidden }) => !hidden).length > 4 ? 1040 : 760;
    return setting.kind === 'condition' || (setting.kind === 'text' && setting.role === 'code') ? 880 : 0;
  });
  return Math.max(600, ...widths);
}
