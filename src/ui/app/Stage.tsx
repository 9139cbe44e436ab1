import type { ReactNode } from "react";
import { Canvas } from "../canvas/Canvas";
import { ErrorBoundary } from "./ErrorBoundary";

export function Stage(): ReactNode {
  return (
    <section className="stage" aria-label="Diagram" data-region>
      <ErrorBoundary name="The diagram">
        <Canvas />
      </ErrorBoundary>
    </section>
  );
}
