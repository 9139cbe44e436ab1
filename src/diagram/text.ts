/**
 * Text is measured from a table, so that the page and the command line draw the same. Helvetica, Arial and
 * Liberation Sans have the same widths, and nearly every system and drawing program has one of them.
 */
export const FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/** Sizes in pixels. */
export const FONTS = {
  title: { size: 13, bold: true },
  name: { size: 12, bold: false },
  value: { size: 11, bold: false },
  detail: { size: 11, bold: false },
  result: { size: 11, bold: false },
  letter: { size: 15, bold: true },
  tag: { size: 10.5, bold: true },
} as const;

export type Font = keyof typeof FONTS;

const widths = (table: string): number[] => table.split(" ").map(Number);

/** Advances of the characters from the space to the tilde, in thousandths of the size. */
const REGULAR = widths(
  "278 278 355 556 556 889 667 191 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 556 556 278 278 " +
    "584 584 584 556 1015 667 667 722 722 667 611 778 722 278 500 667 556 833 722 778 667 778 722 667 611 722 667 " +
    "944 667 667 611 278 278 278 469 556 333 556 556 500 556 556 278 556 556 222 222 500 222 833 556 556 556 556 " +
    "333 500 278 556 500 722 500 500 500 334 260 334 584",
);
const BOLD = widths(
  "278 333 474 556 556 889 722 238 333 333 389 584 278 333 278 278 556 556 556 556 556 556 556 556 556 556 333 333 " +
    "584 584 584 611 975 722 722 722 722 667 611 778 722 278 556 722 611 833 722 778 667 778 722 667 611 722 667 " +
    "944 667 667 611 333 278 333 584 556 333 556 611 556 611 556 333 611 611 278 278 556 278 889 611 611 611 611 " +
    "389 556 333 611 556 778 556 556 500 389 280 389 584",
);
const SIGNS: Readonly<Record<string, number>> = { "·": 333, "∞": 713, "−": 584, "±": 584, "…": 1000, λ: 556, Σ: 618 };

/** For other scripts the widths are generous, since their fonts are not known. */
function advance(character: string, table: readonly number[]): number {
  const known = table[character.charCodeAt(0) - 32] ?? SIGNS[character];
  if (known !== undefined) return known;
  if (/\p{Mn}|\p{Cf}/u.test(character)) return 0;
  if (/\p{Extended_Pictographic}/u.test(character)) return 1300;
  const base = table[character.normalize("NFD").charCodeAt(0) - 32];
  if (base !== undefined) return Math.max(base, 278);
  return character >= "\u1100" ? 1000 : /\p{Lu}/u.test(character) ? 850 : 700;
}

export function textWidth(text: string, font: Font): number {
  const { size, bold } = FONTS[font];
  let sum = 0;
  for (const character of text) sum += advance(character, bold ? BOLD : REGULAR);
  return (sum * size) / 1000;
}

/** Breaks text into lines of at most `width`, between words where it can. */
export function wrap(text: string, font: Font, width: number): string[] {
  return text.split(/\r?\n/).flatMap((paragraph) => {
    const lines = [""];
    for (const word of paragraph.split(/(?<=\s)/)) {
      for (const piece of textWidth(word, font) > width ? word : [word]) {
        const longer = lines[lines.length - 1] + piece;
        if (textWidth(longer.trimEnd(), font) > width) lines.push(piece);
        else lines[lines.length - 1] = longer;
      }
    }
    return lines.map((line) => line.trimEnd());
  });
}
