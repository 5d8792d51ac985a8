import { ValueError } from './errors';

/** An exact decimal number: `unscaled` × 10^-`scale`. The scale is kept, so 1.50 is not written as 1.5. */
export class Decimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {}

  static parse(text: string): Decimal {
    const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
    if (!match) throw new ValueError(`'${text}' is not a number`);
    const [, sign, whole, fraction = '', exponent = '0'] = match;
    return new Decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
  }

  /** Text that `parse` reads back with the same scale. */
  toString(): string {
    return `${this.unscaled}E${-this.scale}`;
  }
}
