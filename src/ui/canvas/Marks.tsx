import type { ReactNode } from "react";
import { centreOf } from "../../diagram/geometry";
import { baselineOf, isText, type Mark } from "../../diagram/marks";
import { fontStyles, inkStyles, PALETTES, type Palette, type Style } from "../../diagram/palette";
import { tidy } from "../../diagram/paths";
import { FONT_FAMILY, FONTS } from "../../diagram/text";

/** The marks of `src/diagram` as SVG elements. */
export function Marks({ marks }: { marks: readonly Mark[] }): ReactNode {
  // Results add shapes before the texts. Counted apart, a text stays the same element under a press that has begun.
  let [texts, paths] = [0, 0];
  return marks.map((mark) =>
    isText(mark) ? (
      <text
        key={`text ${texts++}`}
        className={`font-${mark.font}`}
        x={tidy(centreOf(mark.box).x)}
        y={tidy(baselineOf(mark))}
        fontSize={tidy(FONTS[mark.font].size * (mark.scale ?? 1))}
      >
        {mark.text}
      </text>
    ) : (
      <path key={`path ${paths++}`} className={`ink-${mark.ink}`} d={mark.path} />
    ),
  );
}

function rules(prefix: string, styles: Record<string, Style>): string[] {
  return Object.entries(styles).map(([name, style]) => {
    const declarations = Object.entries(style).map(([property, value]) => `${property}:${value}`);
    return `.${prefix}-${name}{${declarations.join(";")}}`;
  });
}

/** The styles of the exported SVG, as a style sheet for the page. */
export function MarkStyles({ theme }: { theme: "light" | "dark" }): ReactNode {
  const palette: Palette = { ...PALETTES[theme], paper: "var(--canvas)" };
  const sheet = [
    `.drawing{font-family:${FONT_FAMILY}}`,
    ...rules("ink", inkStyles(palette)),
    ...rules("font", fontStyles(palette)),
  ];
  return <style>{sheet.join("\n")}</style>;
}
