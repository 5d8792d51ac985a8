import { UserError } from '$lib/data/errors';
import { resolveExpression, type Resolvers } from './resolvers';

export type VariableValues = Readonly<Record<string, string>>;

const MAX_NESTING = 50;
const SYNTAXES = [/%%(.*?)%%/gs, /\$\{(.*?)\}/gs];
const HEX_CHARACTERS = /\$\[([^\]]*)\]/g;
const RESOLVER_EXPRESSION = /#\{([^{}]*)\}/g;

export class Variables {
  private readonly values: Map<string, string>;

  constructor(
    values: VariableValues = {},
    public resolvers: Resolvers = new Map(),
  ) {
    this.values = new Map(Object.entries(values));
  }

  get(name: string): string | undefined {
    return this.values.get(name);
  }

  isOn(name: string): boolean {
    return /^(y|yes|true)$/i.test(this.get(name) ?? '');
  }

  /** Null removes the variable. */
  set(name: string, value: string | null): void {
    if (value === null) this.values.delete(name);
    else this.values.set(name, value);
  }

  setAll(values: VariableValues): void {
    for (const [name, value] of Object.entries(values)) this.set(name, value);
  }

  /** Replaces `${NAME}`, `%%NAME%%`, `#{resolver:…}` and `$[0D,0A]`. An unknown name stays as it is written. */
  resolve(text: string): string {
    if (!/[$%#]/.test(text)) return text;
    const variable = (name: string): string | undefined => this.get(name) && this.expand(`\${${name}}`);
    const named = this.expand(text).replace(
      RESOLVER_EXPRESSION,
      (whole, expression: string) => resolveExpression(expression, this.resolvers, variable) ?? whole,
    );
    return named.replace(HEX_CHARACTERS, (_, codes: string) =>
      String.fromCharCode(...codes.split(',').map(hexCode)),
    );
  }

  /** Replaces variables alone. */
  expand(text: string): string {
    return SYNTAXES.reduce((partly, syntax) => this.substitute(partly, syntax, []), text);
  }

  private substitute(text: string, syntax: RegExp, within: readonly string[]): string {
    return text.replace(syntax, (whole, name: string) => {
      const value = this.values.get(name);
      if (value === undefined) return whole;
      if (within.includes(name) || within.length > MAX_NESTING) {
        throw new UserError(`The variable ${name} is defined by itself: ${[...within, name].join(' → ')}.`);
      }
      return this.substitute(value, syntax, [...within, name]);
    });
  }

  toRecord(): Record<string, string> {
    return Object.fromEntries(this.values);
  }

  /** A child starts with its parent's values, and does not see later changes. */
  copy(): Variables {
    return new Variables(this.toRecord(), this.resolvers);
  }
}

function hexCode(code: string): number {
  return /^[\da-f]+$/i.test(code) ? parseInt(code, 16) : 0;
}

export function isSecretName(name: string): boolean {
  return /passw|passphrase|(^|[^a-z])pass($|[^a-z])|pwd|secret|token|credential|(api|access|private|encoder).?key/i.test(
    name,
  );
}

/** For the log: a value whose name suggests a secret is left out. */
export function shownValue(name: string, value: string): string {
  return isSecretName(name) ? '********' : value;
}
