// The generator that the documentation of java.util.Random specifies, so that a seed gives Hop's sample.
const HALF = 1 << 24;
const [MULTIPLIER_HIGH, MULTIPLIER_LOW] = [0x5de, 0xece66d];
const ADDEND = 0xb;

export class JavaRandom {
  /** The 48 bits of state, in halves whose products a double holds exactly. */
  private high: number;
  private low: number;

  constructor(seed: number | bigint) {
    this.high = Number(BigInt.asUintN(24, BigInt(seed) >> 24n)) ^ MULTIPLIER_HIGH;
    this.low = Number(BigInt.asUintN(24, BigInt(seed))) ^ MULTIPLIER_LOW;
  }

  nextInt(): number {
    return this.next(32) | 0;
  }

  nextLong(): bigint {
    return BigInt.asIntN(64, (BigInt(this.nextInt()) << 32n) + BigInt(this.nextInt()));
  }

  /** From 0 up to 1. */
  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }

  /** From 24 to 32 bits. */
  private next(bits: number): number {
    const { high, low } = this;
    const lowProduct = low * MULTIPLIER_LOW + ADDEND;
    this.high = (Math.floor(lowProduct / HALF) + low * MULTIPLIER_HIGH + high * MULTIPLIER_LOW) % HALF;
    this.low = lowProduct % HALF;
    return (this.high << (bits - 24)) + (this.low >>> (48 - bits));
  }
}
