// Where a field's values come from, and where they go.
import type { Edge, PipelineLayout } from '$lib/engine/pipeline/layout';
import { hopKey } from '$lib/look/hop-views';
import { findNode } from '$lib/model/flow/flow';
import { hopsFrom, hopsInto } from '../operations/reach';
import { mentions, textsByLine, type FieldText } from './field-texts';

export interface Lineage {
  /** By transform: the fields of its output that carry the values. None where they only come in. */
  readonly fields: ReadonlyMap<string, ReadonlySet<string>>;
  /** As `hopKey` gives them. */
  readonly hops: ReadonlySet<string>;
}

type Source = readonly [Edge, string];

/** Of a field in a transform's output. */
export function lineageOf(layout: PipelineLayout, transform: string, field: string): Lineage {
  const fields = new Map<string, Set<string>>();
  const hops = new Set<string>();
  const light = (name: string): Set<string> => fields.get(name) ?? fields.set(name, new Set()).get(name)!;
  const tracers = new Map<string, (field: string) => Source[]>();
  const sourcesOf = (name: string, own: string): Source[] =>
    (tracers.get(name) ?? tracers.set(name, tracerOf(layout, name)).get(name)!)(own);
  const walk = (step: (name: string, own: string) => (readonly [string, string])[]): void => {
    const seen = new Map([
      [JSON.stringify([transform, field]), [transform, field] as readonly [string, string]],
    ]);
    for (const [name, own] of seen.values()) {
      light(name).add(own);
      for (const next of step(name, own)) seen.set(JSON.stringify(next), next);
    }
  };

  walk((name, own) =>
    sourcesOf(name, own).map(([edge, source]) => {
      hops.add(hopKey(edge));
      return [edge.from, source];
    }),
  );
  walk((name, own) =>
    hopsFrom(layout, name)
      .filter((edge) => layout.fieldsOn(edge).some((one) => one.name === own))
      .flatMap((edge) => {
        hops.add(hopKey(edge));
        light(edge.to);
        const given = [
          layout.of(edge.to).output,
          ...hopsFrom(layout, edge.to).map((out) => layout.fieldsOn(out)),
        ];
        return [...new Set(given.flat().map((one) => one.name))]
          .filter((made) => sourcesOf(edge.to, made).some(([by, source]) => by === edge && source === own))
          .map((made) => [edge.to, made] as const);
      }),
  );
  return { fields, hops };
}

/** Gives the incoming fields from which a transform makes one of its own. */
function tracerOf(layout: PipelineLayout, name: string): (field: string) => Source[] {
  const node = findNode(layout.pipeline, name)!;
  const edges = hopsInto(layout, name);
  const incoming = edges.flatMap((edge) => layout.fieldsOn(edge).map((field): Source => [edge, field.name]));
  const lines = textsByLine(layout.declarationOf(node)?.settings ?? {}, layout.settingsOf(node));
  const makes = (line: FieldText[], field: string): boolean =>
    line.some(({ text, setting }) => setting.role === 'new-field' && text === field);

  /** A lookup's keys may have the names of the main input's fields, and are not passed on. */
  const named = (field: string, isLookedUp = false): Source[] => {
    const all = incoming.filter(([, own]) => own === field);
    const likely = all.filter(([{ isInfo }]) => isInfo === isLookedUp);
    return likely.length > 0 ? likely : all;
  };
  const usedBy = (texts: FieldText[], earlier: FieldText[][]): Source[] =>
    texts.flatMap(({ text, setting: { role, of } }) => {
      if (role === 'input-field')
        return named(text, !!of).length > 0 ? named(text, !!of) : made(text, earlier);
      if (role !== 'code') return [];
      const ownFields = earlier.flat().filter(({ setting }) => setting.role === 'new-field');
      return [
        ...incoming.filter(([, field]) => mentions(text, field)),
        ...ownFields.filter((own) => mentions(text, own.text)).flatMap((own) => made(own.text, earlier)),
      ];
    });
  const made = (field: string, among: FieldText[][]): Source[] =>
    among.flatMap((line, at) => (makes(line, field) ? usedBy(line, among.slice(0, at)) : []));

  const known = new Map<string, Source[]>();
  const trace = (field: string): Source[] => {
    const own = made(field, lines);
    if (own.length > 0) return own;
    // Where a join's streams share a name, the later ones get a number after it.
    const isShared =
      layout.of(name).output.some((one) => one.name === `${field}_1`) && named(`${field}_1`).length === 0;
    if (named(field).length > 0) return named(field).slice(0, isShared ? 1 : undefined);
    const unsuffixed = field.replace(/_\d+$/, '');
    const isMade = lines.some((line) => makes(line, field));
    if (!isMade && named(unsuffixed).length > 0) return named(unsuffixed).slice(-1);
    return usedBy(
      lines
        .filter((line, at) => at === 0 || !line.some(({ setting }) => setting.role === 'new-field'))
        .flat(),
      [],
    );
  };
  return (field) => known.get(field) ?? known.set(field, trace(field)).get(field)!;
}
