import type { ReactNode } from "react";
import { Canvas } from "../canvas/Canvas";
import { OVERLAYS } from "../panes";
import { ErrorBoundary } from "./ErrorBoundary";

/** The diagram, and what stands over it. */
export function Stage(): ReactNode {
  return (
    <section className="stage" aria-label="Diagram" data-region>
      <ErrorBoundary name="The diagram">
        <Canvas />
        {OVERLAYS.map((Overlay, at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: the list never changes.
          <Overlay key={at} />
        ))}
      </ErrorBoundary>
    </section>
  );
}
