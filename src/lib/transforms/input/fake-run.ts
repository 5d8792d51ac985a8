import { buildColumn } from '$lib/data/cells';
import { messageOf, UserError } from '$lib/data/errors';
import type { Value } from '$lib/data/value';
import type { TransformContext } from '$lib/engine/plugin/transform';
import { allFakers, type Faker } from '@faker-js/faker';
import { changeColumns, type ColumnChange } from '../field-changes';
import { completeLines, type FakeSettings } from './fake';
import { findTopic } from './fake-topics';

export function addFakes(context: TransformContext<FakeSettings>): Promise<void> {
  const faker = fakerFor(context);
  const changes = completeLines(context.settings).map(
    ({ name, category, topic, parameters }): ColumnChange => {
      const { type, make } = findTopic(category, topic);
      const values = parameters.map(({ value }) => value);
      const draw = (): Value => {
        try {
          const value = make(faker, ...values);
          if (type === 'Integer') return BigInt(value as number);
          return type === 'String' ? String(value) : value instanceof Date ? value.getTime() : value;
        } catch (error) {
          throw new UserError(
            `Field '${name}', ${category}.${topic}(${values.join(', ')}): ${messageOf(error)}`,
          );
        }
      };
      return { compute: ({ length }) => buildColumn(type, length, draw) };
    },
  );
  return changeColumns(context, changes);
}

function fakerFor({ settings, log }: TransformContext<FakeSettings>): Faker {
  const wanted = settings.locale.toLowerCase().replace('-', '_') || 'en';
  const language = wanted.split('_')[0];
  const fakers = Object.entries(allFakers).map(([id, faker]) => ({ id: id.toLowerCase(), faker }));
  const found =
    fakers.find(({ id }) => id === wanted) ??
    fakers.find(({ id }) => id === language) ??
    fakers.findLast(({ id }) => id.startsWith(`${language}_`));
  if (!found) log.warn(`There is no fake data for the locale '${settings.locale}', so it is in English.`);
  return found?.faker ?? allFakers.en;
}
