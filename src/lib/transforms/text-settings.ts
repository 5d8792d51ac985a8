// Settings that the readers and writers of text files share.
import type { Rounding } from '$lib/data/field';
import { choice, flag, text, type FlagSetting, type TextSetting } from '$lib/model/settings/setting';

export const SEPARATORS = [',', ';', '|', '$[09]'];
export const LINE_ENDS = { DOS: '\r\n', UNIX: '\n', CR: '\r', None: '' };

export function encodingSetting(injectionKey: string): TextSetting {
  return text('encoding', {
    label: 'Encoding',
    help: 'UTF-8 if left empty.',
    role: 'encoding',
    variables: true,
    injectionKey,
  });
}

/** A schema definition only fills in Hop's form, unless it is told to replace the listed fields. */
export function schemaSettings(
  nameKey: string,
  switchKey: string,
): { schema: TextSetting; useSchema: FlagSetting } {
  return {
    useSchema: flag(switchKey, {
      label: 'Take the fields from a schema definition',
      advanced: true,
      injectionKey: 'IGNORE_FIELDS',
    }),
    schema: text(nameKey, {
      label: 'Schema definition',
      role: 'metadata',
      of: 'schema-definition',
      variables: true,
      required: true,
      when: { useSchema: true },
      advanced: true,
      injectionKey: 'SCHEMA_DEFINITION',
    }),
  };
}

export const roundingColumn = choice<Rounding>('roundingType', {
  label: 'Rounding',
  advanced: true,
  options: {
    half_even: 'Half to even',
    half_up: 'Half away from zero',
    half_down: 'Half towards zero',
    up: 'Away from zero',
    down: 'Towards zero',
    ceiling: 'Ceiling',
    floor: 'Floor',
    unnecessary: 'Fail if needed',
  },
});
