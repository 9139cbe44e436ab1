import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { Empty } from "../controls";
import type { ConsoleText } from "./console-text";

const LINE_HEIGHT = 18;
/** Browsers cannot scroll much further, so beyond this a pixel stands for more than its share of a line. */
const MOST_PIXELS = 8_000_000;

/** Draws only the lines in view, and follows the end until the user scrolls away from it. */
export function Console({ text, running }: { text: ConsoleText; running: boolean }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const follows = useRef(true);
  const [{ top, height }, setView] = useState({ top: 0, height: 0 });
  const count = text.lineCount;
  const isEmpty = count === 0;
  const extent = Math.min((count + 1) * LINE_HEIGHT, MOST_PIXELS);
  const measure = (): void => setView({ top: box.current?.scrollTop ?? 0, height: box.current?.clientHeight ?? 0 });
  useLayoutEffect(() => {
    if (!box.current || isEmpty) return;
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setView((view) => ({ ...view, height: contentRect.height })),
    );
    observer.observe(box.current);
    return () => observer.disconnect();
  }, [isEmpty]);
  useLayoutEffect(() => {
    if (box.current && follows.current && count > 0) box.current.scrollTop = extent;
  }, [extent, count]);
  if (isEmpty) return <Empty>{running ? "Nothing is printed yet." : "The program printed nothing."}</Empty>;

  const rows = height / LINE_HEIGHT;
  const share = follows.current ? 1 : Math.min(1, top / Math.max(1, extent - height));
  const position = Math.max(0, share * (count + 1 - rows));
  const first = Math.floor(position);
  return (
    <div
      ref={box}
      className="console"
      role="log"
      aria-live="off"
      aria-label="Console"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it.
      tabIndex={0}
      data-lines={count + text.dropped}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        const atEnd = scrollTop + clientHeight >= scrollHeight - LINE_HEIGHT;
        if (atEnd || scrollTop < top) follows.current = atEnd;
        measure();
      }}
    >
      <div style={{ height: extent }}>
        <div className="console-view" style={{ height: Math.min(height, extent) }}>
          <pre style={{ lineHeight: `${LINE_HEIGHT}px`, marginTop: (first - position) * LINE_HEIGHT }}>
            {text.lines(first, Math.ceil(rows) + 1).join("\n")}
          </pre>
        </div>
      </div>
    </div>
  );
}
