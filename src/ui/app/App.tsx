import { Tooltip } from "radix-ui";
import { type ReactNode, useEffect } from "react";
import { COMMANDS } from "../commands";
import { bindKeys } from "../commands/keys";
import { useLayout } from "../store";
import { ErrorBoundary } from "./ErrorBoundary";
import { Notices } from "./Notices";
import { TopBar } from "./TopBar";
import { Workspace } from "./Workspace";
import "./app.css";

export function App(): ReactNode {
  const bare = useLayout((state) => state.bare);
  useEffect(() => bindKeys(COMMANDS), []);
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
      </ErrorBoundary>
    </Tooltip.Provider>
  );
}
