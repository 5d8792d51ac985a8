import { createHash, timingSafeEqual } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Login } from '../logins';

const [FIRST_DELAY_MS, LONGEST_DELAY_MS] = [250, 2000];
const FORGET_AFTER_MS = 5 * 60_000;
const MOST_WAITING = 32;
const MOST_ADDRESSES = 10_000;

export type Verdict = 'admitted' | 'refused' | 'too many';

interface Suspect {
  failures: number;
  blockedUntil: number;
  waiting: number;
}

// Digests have one length, so the comparison gives away nothing of the password's.
function digest(text: Uint8Array | string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Basic authentication. After a wrong try, every try from that address waits, so guessing in parallel gains nothing. */
export class Gatekeeper {
  failures = 0;
  private readonly digests: Buffer[];
  private readonly suspects = new Map<string, Suspect>();

  constructor(
    logins: readonly Login[],
    private readonly wait: (milliseconds: number) => Promise<void> = sleep,
    private readonly now: () => number = Date.now,
  ) {
    // Hop's client writes the login in ISO 8859-1, and browsers in UTF-8.
    const spellings = (text: string): Buffer[] => [
      Buffer.from(text),
      ...(/^[ -ÿ]*$/.test(text) ? [Buffer.from(text, 'latin1')] : []),
    ];
    this.digests = logins.flatMap(({ user, password }) => spellings(`${user}:${password}`).map(digest));
  }

  async judge(authorization: string | undefined, address: string): Promise<Verdict> {
    // A browser's first request has no login, and is no guess.
    if (!authorization) return 'refused';
    const suspect = this.suspects.get(address);
    while (suspect && suspect.blockedUntil > this.now()) {
      if (suspect.waiting >= MOST_WAITING) return 'too many';
      suspect.waiting++;
      await this.wait(suspect.blockedUntil - this.now());
      suspect.waiting--;
    }
    const given = digest(Buffer.from(/^Basic +(\S+)/i.exec(authorization)?.[1] ?? '', 'base64'));
    if (this.digests.filter((known) => timingSafeEqual(known, given)).length > 0) return 'admitted';
    await this.wait(this.noteFailure(address));
    return 'refused';
  }

  private noteFailure(address: string): number {
    this.failures++;
    const suspect = this.suspects.get(address) ?? { failures: 0, blockedUntil: 0, waiting: 0 };
    if (this.now() - suspect.blockedUntil > FORGET_AFTER_MS) suspect.failures = 0;
    const delay = Math.min(FIRST_DELAY_MS * 2 ** suspect.failures++, LONGEST_DELAY_MS);
    suspect.blockedUntil = this.now() + delay;
    this.suspects.delete(address);
    this.suspects.set(address, suspect);
    if (this.suspects.size > MOST_ADDRESSES) this.suspects.delete(this.suspects.keys().next().value!);
    return delay;
  }
}
