import { lazy, type ReactNode, Suspense } from "react";
import type { Scene } from "../../diagram";
import { useAnimation } from "./store";

const Performance = lazy(async () => ({ default: (await import("./Performance")).Performance }));

/** The animation's place on the diagram. Its drawing code loads when it is first played. */
export function AnimationLayer({ scene }: { scene: Scene }): ReactNode {
  const theatre = useAnimation((state) => state.theatre);
  return <Suspense>{theatre && <Performance scene={scene} theatre={theatre} />}</Suspense>;
}
