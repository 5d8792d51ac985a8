import { Batch } from '$lib/data/batch';
import { buildColumn, textAt } from '$lib/data/cells';
import { requireField } from '$lib/data/field';
import { mapBatches } from '$lib/engine/plugin/streaming';
import type { TransformContext } from '$lib/engine/plugin/transform';
import library from 'google-libphonenumber';
import { textsOf } from '../field-changes';
import { changesInPlace, type PhoneSettings } from './phone-number';

const phones = library.PhoneNumberUtil.getInstance();
const REGIONS = new Set<string>(phones.getSupportedRegions());
const KINDS = new Map(Object.entries(library.PhoneNumberType).map(([name, kind]) => [kind, name]));

interface Reading {
  readonly text: string | null;
  readonly kind: string | null;
  readonly isValid: boolean;
}

function read(text: string | null, region: string, line: PhoneSettings['lines'][number]): Reading {
  if (!text) return { text: null, kind: null, isValid: false };
  try {
    const number = phones.parse(text, region || undefined);
    return {
      text: phones.format(number, library.PhoneNumberFormat[line.format]),
      kind: line.kindField && KINDS.get(phones.getNumberType(number))!,
      isValid: line.validField !== '' && phones.isValidNumber(number),
    };
  } catch {
    return { text: null, kind: 'ERROR', isValid: false };
  }
}

export function standardize(context: TransformContext<PhoneSettings>): Promise<void> {
  return mapBatches(context, (batch, report) => {
    const { fields, length } = batch;
    const stored = [...batch.stored];
    for (const line of context.settings.lines) {
      const source = requireField(fields, line.source);
      const texts = textsOf(batch, source, report);
      const countries = line.countryField && textsOf(batch, requireField(fields, line.countryField), report);
      const readings = Array.from({ length }, (_, row) => {
        const own = (countries && textAt(countries, row)?.toUpperCase()) || '';
        return read(textAt(texts, row), REGIONS.has(own) ? own : line.country.toUpperCase(), line);
      });
      if (changesInPlace(line))
        stored[source] = buildColumn('String', length, (row) => readings[row].text ?? textAt(texts, row));
      else stored.push(buildColumn('String', length, (row) => readings[row].text));
      if (line.kindField) stored.push(buildColumn('String', length, (row) => readings[row].kind));
      if (line.validField) stored.push(buildColumn('Boolean', length, (row) => readings[row].isValid));
    }
    return new Batch(context.outputFields, stored, length);
  });
}
