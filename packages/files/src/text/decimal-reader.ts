const [MINUS, POINT, ZERO] = [45, 46, 48];
/** Up to here, digits and a power of ten are both exact, so their quotient is rounded correctly. */
const MOST_EXACT_DIGITS = 15;

/** Reads numerals such as -12.5 out of a long text, most of them without making a string. */
export class DecimalReader {
  /** Where the latest numeral ended. The caller judges what follows, such as an exponent. */
  end = 0;

  /** NaN if there is no digit. */
  read(text: string, start: number): number {
    let at = start;
    let code = text.charCodeAt(at);
    const sign = code === MINUS ? -1 : 1;
    if (sign < 0) code = text.charCodeAt(++at);
    let digits = 0;
    let value = 0;
    let divisor = 1;
    for (let base = 1; ; code = text.charCodeAt(++at)) {
      if (code >= ZERO && code <= ZERO + 9) {
        value = value * 10 + (code - ZERO);
        divisor *= base;
        digits++;
      } else if (code === POINT && base === 1) base = 10;
      else break;
    }
    this.end = at;
    if (digits === 0) return Number.NaN;
    return digits > MOST_EXACT_DIGITS ? Number(text.slice(start, at)) : (sign * value) / divisor;
  }
}
