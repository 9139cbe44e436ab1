import { type ReactNode, useCallback } from "react";
import { withoutFigures } from "../../lessons/lesson";
import type { Model } from "../../model/model";
import { Callout } from "../controls";
import { useLoaded } from "../guide/use-loaded";
import { Markdown } from "../markdown/Markdown";
import { filledText, fillText } from "./figures";

/** Markdown whose `{{figures}}` the engines work out on `model`. */
export function LiveText({ text, model, inline }: { text: string; model: Model; inline?: boolean }): ReactNode {
  const fill = useCallback(() => fillText(model, text), [text, model]);
  const { value, failure } = useLoaded(fill);
  return (
    <>
      <Markdown text={value ?? filledText(model, text) ?? withoutFigures(text)} inline={inline} />
      {failure && <Callout tone="warning">A figure of this text is missing. {failure}</Callout>}
    </>
  );
}
