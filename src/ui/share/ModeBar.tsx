import { ExternalLink, Pause, Play, X } from "lucide-react";
import type { ReactNode } from "react";
import { pause, play } from "../animation/player";
import { useAnimation } from "../animation/store";
import { Button } from "../controls";
import { useGuide } from "../guide/store";
import { Summary } from "../insights/Summary";
import { useEditor } from "../store";
import { linkTo, targetOf } from "./make-link";
import { endPresentation, useMode } from "./mode";
import { Sliders } from "./Sliders";
import "./share.css";

/** With the reader's changes, in a tab of its own. */
async function openInEditor(): Promise<void> {
  open(linkTo(await targetOf(useGuide.getState().lesson)), "_blank", "noopener");
}

/** What stands in for the tools in an embedded page or a presentation: the answer, the sliders and the way out. */
export function ModeBar(): ReactNode {
  const mode = useMode((state) => state.mode);
  const isPlaying = useAnimation((state) => state.isPlaying);
  const hasParameters = useEditor(({ model }) => model.parameters.length > 0);
  const name = useEditor(({ model }) => model.name);
  const hasLesson = useGuide((state) => state.lesson !== undefined);
  return (
    <aside className="mode-bar" aria-label="Results and sliders">
      <h1 className="ellipsis">{name}</h1>
      <div className="mode-bar-body">
        <Summary />
        {hasParameters && !hasLesson && <Sliders />}
      </div>
      <div className="row">
        <Button icon={isPlaying ? Pause : Play} onClick={() => (isPlaying ? pause() : play())}>
          {isPlaying ? "Pause" : "See it run"}
        </Button>
        {mode === "embed" ? (
          <Button variant="quiet" icon={ExternalLink} onClick={openInEditor}>
            Open in Strata
          </Button>
        ) : (
          <Button variant="quiet" icon={X} onClick={endPresentation}>
            Stop presenting
          </Button>
        )}
      </div>
    </aside>
  );
}
