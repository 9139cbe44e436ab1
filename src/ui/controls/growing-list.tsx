import { type ReactNode, useState } from "react";

const BATCH = 60;

/** The first items of a list, and a marker to put after them that adds more when it scrolls into view. */
export function useGrowingList<Item>(items: readonly Item[], atLeast = 0): [readonly Item[], ReactNode] {
  const [grown, setGrown] = useState(BATCH);
  const count = Math.max(grown, atLeast);
  if (items.length <= count) return [items, null];
  const watch = (marker: HTMLDivElement): (() => void) => {
    const observer = new IntersectionObserver(([seen]) => seen.isIntersecting && setGrown(count + BATCH));
    observer.observe(marker);
    return () => observer.disconnect();
  };
  return [
    items.slice(0, count),
    <div key={count} ref={watch} className="muted padded">
      {items.length - count} more…
    </div>,
  ];
}
