import { ArrowLeft, X } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useRef } from "react";
import { Callout, IconButton } from "../controls";
import { Markdown } from "../markdown/Markdown";
import { listPages, loadPage } from "./pages";
import { type GuideState, showManual, useGuide } from "./store";
import { useLoaded } from "./use-loaded";

async function contents(): Promise<string> {
  return (await listPages()).map(({ name, title }) => `- [${title}](${name}.md)`).join("\n");
}

/** A page of the manual, or the list of its pages. */
export function Manual({ place }: { place: NonNullable<GuideState["manual"]> }): ReactNode {
  const { page } = place;
  const hasLesson = useGuide((state) => state.lesson !== undefined);
  const { value: text, failure } = useLoaded(useCallback(() => (page ? loadPage(page) : contents()), [page]));
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const heading = text && place.anchor && body.current?.querySelector(`[data-anchor="${CSS.escape(place.anchor)}"]`);
    if (heading) heading.scrollIntoView();
    else body.current?.scrollTo(0, 0);
  }, [text, place]);
  return (
    <section className="pane guide" aria-label="Manual" data-region>
      <div className="guide-bar">
        {page && <IconButton icon={ArrowLeft} label="All pages" onClick={() => showManual()} />}
        <strong className="spacer">Manual</strong>
        <IconButton
          icon={X}
          label={hasLesson ? "Back to the lesson" : "Close the manual"}
          onClick={() => useGuide.setState({ manual: undefined })}
        />
      </div>
      <div ref={body} className="pane-body guide-body">
        {failure && <Callout tone="error">The page could not be loaded: {failure}</Callout>}
        {text && <Markdown text={text} />}
      </div>
    </section>
  );
}
