import { findField, UnknownFieldError, type Field } from '$lib/data/field';
import type { PipelineLayout } from '$lib/engine/pipeline/layout';
import { settingsOf } from '$lib/look/declarations';
import { editNodeSettings } from '$lib/model/flow/edit';
import { findNode, type Flow } from '$lib/model/flow/flow';
import { mapFieldTexts, textsByLine } from '../fields/field-texts';
import { hopsInto } from '../operations/reach';
import { closest } from './closest';
import type { Problem } from './problem';

function incomingOf(layout: PipelineLayout, name: string): Field[] {
  return hopsInto(layout, name).flatMap((edge) => layout.fieldsOn(edge));
}

/** Those that a transform needs, and would miss only once it runs. */
export function unknownFieldsOf(layout: PipelineLayout, name: string): string[] {
  const node = findNode(layout.pipeline, name)!;
  const texts = textsByLine(layout.declarationOf(node)!.settings, layout.contextOf(node).settings).flat();
  const known = [...incomingOf(layout, name), ...layout.of(name).output];
  const isMadeHere = (field: string): boolean =>
    texts.some(({ text, setting }) => setting.role === 'new-field' && text === field);
  const needed = texts.filter(({ setting }) => setting.role === 'input-field' && setting.required);
  const unknown = needed.filter(
    ({ text }) => findField(known, text) < 0 && !isMadeHere(text) && !/\$\{/.test(text),
  );
  return hopsInto(layout, name).length > 0 ? [...new Set(unknown.map(({ text }) => text))] : [];
}

export function unknownFieldProblem(layout: PipelineLayout, node: string, field: string): Problem {
  const incoming = incomingOf(layout, node);
  const meant = closest(
    field,
    incoming.map(({ name }) => name),
  );
  const schema = layout.declarationOf(findNode(layout.pipeline, node)!)!.settings;
  const edit = (flow: Flow): Flow => {
    const values = mapFieldTexts(schema, settingsOf('pipeline', findNode(flow, node)!), (text, { role }) =>
      role === 'input-field' && text === field ? meant! : text,
    );
    return editNodeSettings(flow, node, schema, values);
  };
  const { message } = new UnknownFieldError(field, incoming);
  return { node, level: 'error', message, fix: meant ? { label: `Use '${meant}'`, edit } : undefined };
}
