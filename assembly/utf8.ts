function atLeast(bytes: v128, lowest: u8): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(lowest));
}

function equal(bytes: v128, byte: u8): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte));
}

/** Judges each byte by the three before it. There must be zeros before `start` and after the end. */
export function isValidUtf8(start: usize, size: i32): bool {
  let faults = i8x16.splat(0);
  for (let at = start; at <= start + size; at += 16) {
    const bytes = v128.load(at);
    const before = v128.load(at - 1);
    const isLate = v128.or(atLeast(v128.load(at - 2), 0xe0), atLeast(v128.load(at - 3), 0xf0));
    const mustContinue = v128.or(atLeast(before, 0xc0), isLate);
    const continues = equal(v128.and(bytes, i8x16.splat(u8(0xc0))), 0x80);
    const neverUsed = v128.or(equal(v128.and(bytes, i8x16.splat(u8(0xfe))), 0xc0), atLeast(bytes, 0xf5));
    // These leads narrow the next byte, to rule out overlong forms, surrogates and what lies past U+10FFFF.
    const badOfThree = v128.bitselect(equal(before, 0xed), equal(before, 0xe0), atLeast(bytes, 0xa0));
    const badOfFour = v128.bitselect(equal(before, 0xf4), equal(before, 0xf0), atLeast(bytes, 0x90));
    faults = v128.or(faults, v128.or(v128.xor(mustContinue, continues), neverUsed));
    faults = v128.or(faults, v128.or(badOfThree, badOfFour));
  }
  return !v128.any_true(faults);
}
