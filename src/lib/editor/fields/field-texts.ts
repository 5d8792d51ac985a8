// Where settings name fields.
import type { Condition } from '$lib/data/condition';
import { text, type Schema, type Settings, type TextSetting } from '$lib/model/settings/setting';
import { applies } from '$lib/model/settings/values';

const IN_CONDITION = text('', { label: 'Condition', role: 'input-field', required: true });

type Change = (text: string, setting: TextSetting) => string;

/** As `mapTexts`, and the fields of conditions count as input fields. */
export function mapFieldTexts(schema: Schema, values: Settings, change: Change): Settings {
  const inCondition = (condition: Condition): Condition => ({
    ...condition,
    leftField: change(condition.leftField, IN_CONDITION),
    rightField: change(condition.rightField, IN_CONDITION),
    children: condition.children.map(inCondition),
  });
  const mapped = { ...values };
  for (const [name, setting] of Object.entries(schema)) {
    if (setting.kind === 'text') mapped[name] = change(values[name] as string, setting);
    if (setting.kind === 'condition') mapped[name] = inCondition(values[name] as Condition);
    if (setting.kind === 'table')
      mapped[name] = (values[name] as Settings[]).map((row) => mapFieldTexts(setting.columns, row, change));
  }
  return mapped;
}

export interface FieldText {
  readonly text: string;
  readonly setting: TextSetting;
}

/** The texts that apply and are not empty: first those outside tables, then those of each line of a table. */
export function textsByLine(schema: Schema, values: Settings): FieldText[][] {
  const lines: FieldText[][] = [[]];
  for (const [name, setting] of Object.entries(schema)) {
    if (setting.hidden || !applies(setting, values)) continue;
    if (setting.kind === 'table')
      for (const row of values[name] as Settings[]) lines.push(textsByLine(setting.columns, row).flat());
    else
      mapFieldTexts({ [name]: setting }, values, (text, own) => {
        if (text !== '') lines[0].push({ text, setting: own });
        return text;
      });
  }
  return lines;
}

/** Whether a script, a formula or a query has it as a whole word. */
export function mentions(code: string, field: string): boolean {
  const escaped = field.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return new RegExp(`(?<![\\p{L}\\p{N}_])${escaped}(?![\\p{L}\\p{N}_])`, 'u').test(code);
}
