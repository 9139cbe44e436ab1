import { X } from "lucide-react";
import { Tabs } from "radix-ui";
import type { ReactNode } from "react";
import { IconButton } from "../controls";
import { PANES, type Pane } from "../panes";
import { type Area, setOpen, showPane, useEditor, useLayout } from "../store";
import { OnDemand } from "./OnDemand";

const AREA_NAMES: Record<Area, string> = { left: "Left panel", side: "Side panel", bottom: "Bottom panel" };

function Tab({ pane }: { pane: Pane }): ReactNode {
  const count = useEditor((state) => pane.badge?.(state) ?? 0);
  return (
    <Tabs.Trigger className="tab" value={pane.id}>
      {pane.label}
      {count > 0 && <span className="badge">{count}</span>}
    </Tabs.Trigger>
  );
}

/** The tabs of one area, and the pane that is chosen among them. */
export function PaneArea({ area }: { area: Area }): ReactNode {
  const panes = PANES.filter((pane) => pane.area === area);
  const chosen = useLayout((state) => state.panes[area]);
  const active = panes.find((pane) => pane.id === chosen) ?? panes.at(0);
  if (!active) return null;
  return (
    <Tabs.Root asChild value={active.id} onValueChange={(id) => showPane(area, id)}>
      <section className="pane" aria-label={AREA_NAMES[area]} data-region>
        <div className="tab-bar">
          <Tabs.List className="tabs" aria-label={AREA_NAMES[area]}>
            {panes.map((pane) => (
              <Tab key={pane.id} pane={pane} />
            ))}
          </Tabs.List>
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
