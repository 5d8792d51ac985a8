/** Lets one holder in at a time, in the order of asking. */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  /** Gives the function that ends the turn. */
  async take(): Promise<() => void> {
    const previous = this.last;
    let release!: () => void;
    this.last = new Promise((resolve) => (release = resolve));
    await previous;
    return release;
  }
}
