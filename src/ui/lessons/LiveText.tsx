import { type ReactNode, useCallback } from "react";
import { withoutFigures } from "../../lessons/lesson";
import type { Model } from "../../model/model";
import { Callout } from "../controls";
import { useLoaded } from "../guide/use-loaded";
import { Markdown } from "../markdown/Markdown";
import { judgingLane } from "./lane";

/** Markdown whose `{{figures}}` the engines work out on `model`. The words show at once. */
export function LiveText({ text, model, inline }: { text: string; model: Model; inline?: boolean }): ReactNode {
  const fill = useCallback(
    async () => (text.includes("{{") ? judgingLane.run((api) => api.fillFigures(model, text)) : text),
    [text, model],
  );
  const { value, failure } = useLoaded(fill);
  return (
    <>
      <Markdown text={value ?? withoutFigures(text)} inline={inline} />
      {failure && <Callout tone="warning">A figure of this text is missing. {failure}</Callout>}
    </>
  );
}
