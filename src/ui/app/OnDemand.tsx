import { type ComponentType, lazy, type ReactNode, Suspense } from "react";
import { Empty } from "../controls";
import { ErrorBoundary } from "./ErrorBoundary";

type Load = () => Promise<ComponentType>;

const loaded = new WeakMap<Load, ComponentType>();

function Loaded({ load }: { load: Load }): ReactNode {
  const Content = loaded.get(load) ?? lazy(async () => ({ default: await load() }));
  loaded.set(load, Content);
  return <Content />;
}

/** A part of the page whose code is fetched when it is first shown, and whose crash stays inside it. */
export function OnDemand({ name, load }: { name: string; load: Load }): ReactNode {
  return (
    <ErrorBoundary name={name} onRetry={() => loaded.delete(load)}>
      <Suspense fallback={<Empty>Loading…</Empty>}>
        <Loaded load={load} />
      </Suspense>
    </ErrorBoundary>
  );
}
