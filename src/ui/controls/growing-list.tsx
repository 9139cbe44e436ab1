import { type ReactNode, useState } from "react";

/** The first items of a list, and a marker to put after them that adds more when it scrolls into view. */
export function useGrowingList<Item>(
  items: readonly Item[],
  { atLeast = 0, batch = 60 } = {},
): [readonly Item[], ReactNode] {
  const [grown, setGrown] = useState(batch);
  const count = Math.max(grown, atLeast);
  if (items.length <= count) return [items, null];
  const watch = (marker: HTMLDivElement): (() => void) => {
    const observer = new IntersectionObserver(([seen]) => seen.isIntersecting && setGrown(count + batch));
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
