const DIGITS = 6;

/** Six significant digits and an exponent, rounded as C does: an exact half goes to the even digit. */
function scientific(size: number): string {
  const longer = size.toExponential(DIGITS);
  const isEvenTie = longer[DIGITS + 1] === "5" && Number(longer[DIGITS]) % 2 === 0;
  if (isEvenTie && /^.{7}50+e/.test(size.toExponential(60))) {
    return longer.slice(0, DIGITS + 1) + longer.slice(DIGITS + 2);
  }
  return size.toExponential(DIGITS - 1);
}

/** A number as lqns prints it, which is C's `%g`. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size < 1e6 && Number.isInteger(value)) return Object.is(value, -0) ? "-0" : String(value);
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 ? "-" : "";
  if (size === Infinity) return `${sign}inf`;
  const text = scientific(size);
  const exponent = Number(text.slice(DIGITS + 2));
  if (exponent >= -4 && exponent < DIGITS) return sign + Number(text);
  const power = String(Math.abs(exponent)).padStart(2, "0");
  return `${sign}${Number(text.slice(0, DIGITS + 1))}e${exponent < 0 ? "-" : "+"}${power}`;
}

export function parseNumber(text: string): number | null {
  if (/^[-+]?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : null;
}

export function parseBoolean(text: string): boolean | null {
  return /^(true|yes)$/i.test(text) ? true : /^(false|no)$/i.test(text) ? false : null;
}
