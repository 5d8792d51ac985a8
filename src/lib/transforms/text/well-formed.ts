import { SaxesParser } from 'saxes';

/** Checks XML that comes in pieces. It reads no external entity or schema. */
export class WellFormedCheck {
  private readonly parser = new SaxesParser();
  private faulty = false;

  constructor() {
    this.parser.on('error', () => (this.faulty = true));
    this.parser.on('doctype', (doctype) => {
      for (const [, name] of doctype.matchAll(/<!ENTITY\s+([^\s%]+)/g)) this.parser.ENTITIES[name] = '';
    });
  }

  add(text: string): this {
    if (!this.faulty) this.parser.write(text);
    return this;
  }

  finish(): boolean {
    this.parser.close();
    return !this.faulty;
  }
}
