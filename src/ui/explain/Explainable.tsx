import { Popover } from "radix-ui";
import { lazy, type ReactNode, Suspense, useState } from "react";
import type { ElementRef } from "../../model/element";
import "./explain.css";

const Explanation = lazy(async () => ({ default: (await import("./Explanation")).Explanation }));

/** A result that says, when it is pressed, what it means and which law is behind it. `label` is its measure's. */
export function Explainable(props: { element: ElementRef; label: string; children: ReactNode }): ReactNode {
  const { element, label, children } = props;
  // A table has thousands of these, so the popover is made only for the one that is open.
  const [anchor, setAnchor] = useState<HTMLElement>();
  return (
    <>
      <button
        type="button"
        className="explainable"
        title="Explain this figure"
        aria-haspopup="dialog"
        aria-expanded={anchor !== undefined}
        onClick={({ currentTarget }) => setAnchor(anchor ? undefined : currentTarget)}
      >
        {children}
      </button>
      {anchor && (
        <Popover.Root open onOpenChange={() => setAnchor(undefined)}>
          <Popover.Anchor virtualRef={{ current: anchor }} />
          <Popover.Portal>
            <Popover.Content
              className="menu explanation"
              aria-label={`${label}, explained`}
              sideOffset={6}
              collisionPadding={8}
              onClick={(event) => event.stopPropagation()}
              onInteractOutside={(event) => anchor.contains(event.target as Node) && event.preventDefault()}
              onEscapeKeyDown={() => anchor.focus()}
            >
              <Suspense fallback={<p className="muted">Loading…</p>}>
                <Explanation element={element} label={label} />
              </Suspense>
            </Popover.Content>
          </Popover.Portal>
        </Popover.Root>
      )}
    </>
  );
}
