import { Tooltip } from "radix-ui";
import { type ReactNode, useEffect } from "react";
import { COMMANDS } from "../commands";
import { bindKeys } from "../commands/keys";
import { FileDrop } from "../documents/FileDrop";
import { useLayout } from "../store";
import { ErrorBoundary } from "./ErrorBoundary";
import { Notices } from "./Notices";
import { TopBar } from "./TopBar";
import { Workspace } from "./Workspace";
import "./app.css";

/** A press elsewhere commits a half-typed field at once, before it can change the selection that the field edits. */
function commitTyping({ target }: PointerEvent): void {
  const field = document.activeElement;
  if (field instanceof HTMLElement && field !== target && field.matches("[data-typing]")) field.blur();
}

export function App(): ReactNode {
  const bare = useLayout((state) => state.bare);
  useEffect(() => bindKeys(COMMANDS), []);
  useEffect(() => {
    addEventListener("pointerdown", commitTyping, true);
    return () => removeEventListener("pointerdown", commitTyping, true);
  }, []);
  return (
    <Tooltip.Provider delayDuration={500} disableHoverableContent>
      <ErrorBoundary name="The editor">
        <div className="app">
          {!bare && <TopBar />}
          <main>
            <Workspace />
          </main>
        </div>
        <Notices />
        <FileDrop />
      </ErrorBoundary>
    </Tooltip.Provider>
  );
}
