// Taking the secrets out of a pipeline that is to leave this browser.
import { isSecretName } from '$lib/engine/variables';
import { declarationOf, settingsOf } from '$lib/look/declarations';
import { editNodeSettings, editRoot } from '$lib/model/flow/edit';
import type { Flow } from '$lib/model/flow/flow';
import { mapTexts } from '$lib/model/settings/values';
import { withChildren, withText, type Margin } from '$lib/model/xml/edit';
import { textOf, type XmlElement } from '$lib/model/xml/tree';

const ONLY_A_VARIABLE = /^((Bearer|Basic) )?(\$\{[^}]*\}|%%[^%]*%%|#\{[^}]*\})$/;
/** In a line of a table, such as of parameters, headers or constants, these hold the value for the line's name. */
const VALUE_ELEMENT = /(^|_)(default_?)?value$|^nullif$/i;
/** Such as the field that has a password, or the marks around Token replacement's tokens. */
const NAMES_A_SETTING = /field|name|url|file|string$|^(use|is)/i;
const LOGIN_IN_ADDRESS = /(\b[a-z][\w+.-]*:\/\/)[^/\s@]*:[^/\s@]*@/gi;
const SECRET_IN_QUERY = /^(key|sig|signature)$/i;
const PAIR_IN_ADDRESS = /([?&;])([\w.-]+)=([^&;\s"']*)/g;

export function namesSecret(name: string): boolean {
  return isSecretName(name) || /^((proxy-)?authorization|cookie)$/i.test(name);
}

/** `removed` counts the texts that changed. */
export function withoutSecrets<F extends Flow>(flow: F): { flow: F; removed: number } {
  let removed = 0;
  const blank = (text: string): string =>
    text === '' || ONLY_A_VARIABLE.test(text) ? text : (removed++, '');
  const inAddresses = (text: string): string =>
    text
      .replace(LOGIN_IN_ADDRESS, (_, scheme) => (removed++, scheme))
      .replace(/Encrypted [\da-f]+/g, blank)
      .replace(PAIR_IN_ADDRESS, (whole, mark, name, value) =>
        /:\/\/|jdbc:/.test(text) && (namesSecret(name) || SECRET_IN_QUERY.test(name))
          ? `${mark}${name}=${blank(value)}`
          : whole,
      );
  // By the file's elements too, since a transform may be unknown or have settings that are.
  const clean = (element: XmlElement, margin: Margin, isSecret: boolean): XmlElement => {
    const inner = element.children.filter((child) => child.kind === 'element');
    if (inner.length === 0) {
      const text = textOf(element);
      const kept = isSecret && !/^(Y|N|-?\d)$/.test(text) ? blank(text) : inAddresses(text);
      return kept === text ? element : withText(element, kept, margin);
    }
    const isSecretLine = inner.some(
      (child) => /(^|_)(name|key|header)$/i.test(child.name) && namesSecret(textOf(child)),
    );
    const holdsSecret = ({ name }: XmlElement): boolean =>
      (isSecretName(name) && !NAMES_A_SETTING.test(name)) || (isSecretLine && VALUE_ELEMENT.test(name));
    const children = element.children
      .filter(({ kind }) => kind !== 'markup')
      .map((child) => (child.kind === 'element' ? clean(child, margin, holdsSecret(child)) : child));
    return withChildren(element, children);
  };
  for (const node of flow.nodes) {
    const schema = declarationOf(flow.kind, node)?.settings ?? {};
    const values = mapTexts(schema, settingsOf(flow.kind, node), (text, { role }) =>
      role === 'secret' ? blank(text) : text,
    );
    flow = editNodeSettings(flow, node.name, schema, values);
  }
  return { flow: editRoot(flow, (root, margin) => clean(root, margin, false)), removed };
}
