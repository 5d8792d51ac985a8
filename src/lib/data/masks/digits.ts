const DECIMAL_DIGIT = /\p{Nd}/u;

/** The value of a decimal digit of any script, or -1. */
export function digitValue(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  if (!(code >= 0x660)) return -1;
  // Each script's ten digits stand in a row.
  let value = -1;
  while (DECIMAL_DIGIT.test(String.fromCharCode(code - value - 1))) value++;
  return value % 10;
}
