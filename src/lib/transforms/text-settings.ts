// Settings that the readers and writers of text files share.
import { flag, text, type FlagSetting, type TextSetting } from '$lib/model/settings/setting';

export const SEPARATORS = [',', ';', '|', '$[09]'];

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
    schema: text(nameKey, {
      label: 'Schema definition',
      when: { useSchema: true },
      advanced: true,
      injectionKey: 'SCHEMA_DEFINITION',
    }),
    useSchema: flag(switchKey, {
      label: 'Take the fields from a schema definition',
      advanced: true,
      unsupported: 'Sluice does not read schema definitions, so list the fields here',
      injectionKey: 'IGNORE_FIELDS',
    }),
  };
}
