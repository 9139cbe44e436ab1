import { ChevronsDownUp, ChevronsRight, ChevronsUpDown, X } from "lucide-react";
import { Tabs } from "radix-ui";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { IconButton, Menu } from "../controls";
import { PANES, type Pane } from "../panes";
import { type Area, setOpen, showPane, useEditor, useLayout } from "../store";
import { OnDemand } from "./OnDemand";

const AREA_NAMES: Record<Area, string> = { left: "Left panel", side: "Side panel", bottom: "Bottom panel" };

export function panesOf(area: Area): Pane[] {
  return PANES.filter((pane) => pane.area === area);
}

function Tab({ pane }: { pane: Pane }): ReactNode {
  const count = useEditor((state) => pane.badge?.(state) ?? 0);
  return (
    <Tabs.Trigger
      className="tab"
      value={pane.id}
      // Radix focuses the tab by script, which would draw the keyboard's focus ring after a click.
      onMouseDown={({ currentTarget }) => currentTarget.focus({ focusVisible: false })}
      onFocus={({ relatedTarget, currentTarget }) =>
        relatedTarget?.parentElement === currentTarget.parentElement && showPane(pane.area, pane.id)
      }
    >
      {pane.label}
      {count > 0 && <span className="badge">{count}</span>}
    </Tabs.Trigger>
  );
}

/** Tabs that scroll when they do not fit, and are then all in a menu too. */
function TabStrip({ area, active }: { area: Area; active: string }): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  const panes = panesOf(area);
  useEffect(() => {
    const strip = list.current;
    if (!strip) return;
    const observer = new ResizeObserver(() => {
      setOverflows(strip.scrollWidth > strip.clientWidth);
      strip.children[panesOf(area).findIndex(({ id }) => id === active)]?.scrollIntoView({
        block: "nearest",
        inline: "nearest",
      });
    });
    observer.observe(strip);
    return () => observer.disconnect();
  }, [area, active]);
  return (
    <>
      <Tabs.List ref={list} className="tabs" data-overflows={overflows || undefined} aria-label={AREA_NAMES[area]}>
        {panes.map((pane) => (
          <Tab key={pane.id} pane={pane} />
        ))}
      </Tabs.List>
      {overflows && (
        <Menu items={panes.map(({ id, label }) => ({ label, run: () => showPane(area, id) }))}>
          <IconButton icon={ChevronsRight} label="All tabs" />
        </Menu>
      )}
    </>
  );
}

function HeightButton(): ReactNode {
  const tall = useLayout((state) => state.tall);
  return (
    <IconButton
      icon={tall ? ChevronsDownUp : ChevronsUpDown}
      label={tall ? "Make the panel lower" : "Make the panel taller"}
      onClick={() => useLayout.setState({ tall: !tall })}
    />
  );
}

/** The tabs of one area, and the pane that is chosen among them. */
export function PaneArea({ area }: { area: Area }): ReactNode {
  const panes = panesOf(area);
  const chosen = useLayout((state) => state.panes[area]);
  const active = panes.find((pane) => pane.id === chosen) ?? panes[0];
  return (
    // Only the focus that comes from another tab chooses one: a dialog gives it back after its command has shown another pane.
    <Tabs.Root asChild activationMode="manual" value={active.id} onValueChange={(id) => showPane(area, id)}>
      <section className="pane" aria-label={AREA_NAMES[area]} data-region>
        <div className="tab-bar">
          <TabStrip area={area} active={active.id} />
          {area === "bottom" && <HeightButton />}
          {area !== "left" && (
            <IconButton
              icon={X}
              label={`Hide the ${AREA_NAMES[area].toLowerCase()}`}
              onClick={() => setOpen(area, false)}
            />
          )}
        </div>
        <Tabs.Content key={active.id} className="pane-body" value={active.id}>
          <OnDemand name={`The ${active.label} pane`} load={active.load} />
        </Tabs.Content>
      </section>
    </Tabs.Root>
  );
}
