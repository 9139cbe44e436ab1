import { type ComponentType, type ReactNode, useEffect, useRef, useState } from "react";
import { Group, Panel, type PanelProps, Separator, usePanelRef } from "react-resizable-panels";
import { Button } from "../controls";
import { isGuideOpen, useGuide } from "../guide/store";
import { useMode } from "../share/mode";
import { showPane, useLayout } from "../store";
import { readPreference, writePreference } from "../store/preferences";
import { OnDemand } from "./OnDemand";
import { PaneArea, panesOf } from "./PaneArea";
import { Stage } from "./Stage";

const loadInspector = async (): Promise<ComponentType> => (await import("../inspector/Inspector")).Inspector;
const loadGuide = async (): Promise<ComponentType> => (await import("../guide/Guide")).Guide;
const loadModeBar = async (): Promise<ComponentType> => (await import("../share/ModeBar")).ModeBar;

interface DockProps extends PanelProps {
  id: string;
  size: number | string;
  /** A size to take for now, in place of its own. */
  enlarged?: string;
}

/** A panel that keeps its size in pixels as the window changes, and from one visit to the next. */
function Dock({ id, size, enlarged, ...rest }: DockProps): ReactNode {
  const panel = usePanelRef();
  const [firstSize] = useState(() => enlarged ?? readPreference(`size:${id}`, size));
  const lastEnlarged = useRef(enlarged);
  useEffect(() => {
    if (enlarged !== lastEnlarged.current) panel.current?.resize(enlarged ?? readPreference(`size:${id}`, size));
    lastEnlarged.current = enlarged;
  }, [enlarged, id, size, panel]);
  return (
    <Panel
      id={id}
      panelRef={panel}
      defaultSize={firstSize}
      groupResizeBehavior="preserve-pixel-size"
      onResize={({ inPixels }, _, before) =>
        before && !enlarged && inPixels > 0 && writePreference(`size:${id}`, inPixels)
      }
      {...rest}
    />
  );
}

const BOTTOM_SHARE = 0.35;
/** In pixels: the least that holds a chart under its bars. */
const CHART_ROOM = 315;

/** The height that the bottom panel takes for this pane, if its own is too low. */
function roomForCharts(pane: string): string | undefined {
  if (!panesOf("bottom").some(({ id, hasCharts }) => id === pane && hasCharts)) return undefined;
  const room = Math.min(CHART_ROOM, innerHeight / 2);
  // A few pixels are not worth a jump of the diagram.
  return readPreference("size:bottom", BOTTOM_SHARE * innerHeight) < room - 24 ? `${room}px` : undefined;
}

/** The tabs of the side panel while it is closed, so that they can be found. */
function SideOpeners(): ReactNode {
  return (
    <nav className="side-openers" aria-label="Open beside the diagram">
      {panesOf("side").map(({ id, label }) => (
        <Button key={id} variant="quiet" onClick={() => showPane("side", id)}>
          {label}
        </Button>
      ))}
    </nav>
  );
}

/** The diagram with the panels around it. */
export function Workspace(): ReactNode {
  const { open, bare, tall, panes } = useLayout();
  const shows = (part: keyof typeof open): boolean => open[part] && !bare;
  const narrow = innerWidth < 1200;
  const hasGuide = useGuide(isGuideOpen);
  const isPresenting = useMode((state) => state.mode === "present");
  return (
    <Group className="workspace">
      {hasGuide && (
        <>
          <Dock
            id="guide"
            size={narrow ? 330 : 400}
            enlarged={isPresenting ? "36%" : undefined}
            minSize={280}
            maxSize="55%"
          >
            <OnDemand name="The guide" load={loadGuide} />
          </Dock>
          <Separator className="splitter" aria-label="Width of the lesson or manual" />
        </>
      )}
      {shows("left") && (
        <>
          <Dock id="left" size={narrow ? 200 : 236} minSize={190} maxSize="35%">
            <PaneArea area="left" />
          </Dock>
          <Separator className="splitter" aria-label="Width of the left panel" />
        </>
      )}
      <Panel id="middle" minSize={320}>
        <Group orientation="vertical">
          <Panel id="upper" minSize={120}>
            <Group>
              <Panel id="stage" minSize={160} className="stage-panel">
                <Stage />
                {!shows("side") && !bare && <SideOpeners />}
              </Panel>
              {shows("side") && (
                <>
                  <Separator className="splitter" aria-label="Width of the side panel" />
                  <Dock id="side" size={narrow || hasGuide ? 380 : 440} minSize={260}>
                    <PaneArea area="side" />
                  </Dock>
                </>
              )}
            </Group>
          </Panel>
          {shows("bottom") && (
            <>
              <Separator className="splitter" aria-label="Height of the bottom panel" />
              <Dock
                id="bottom"
                size={`${100 * BOTTOM_SHARE}%`}
                enlarged={tall ? "72%" : roomForCharts(panes.bottom)}
                minSize={120}
              >
                <PaneArea area="bottom" />
              </Dock>
            </>
          )}
        </Group>
      </Panel>
      {bare && (
        <>
          <Separator className="splitter" aria-label="Width of the results and sliders" />
          <Dock
            // A new size is lost when another panel comes or goes with it.
            key={String(hasGuide)}
            id="mode-bar"
            size={270}
            enlarged={isPresenting ? `${hasGuide ? 240 : 360}px` : undefined}
            minSize={200}
            maxSize="45%"
          >
            <OnDemand name="The results" load={loadModeBar} />
          </Dock>
        </>
      )}
      {shows("inspector") && (
        <>
          <Separator className="splitter" aria-label="Width of the inspector" />
          <Dock id="inspector" size={narrow ? 260 : 296} minSize={250} maxSize="40%">
            <section className="pane" aria-label="Inspector" data-region>
              <OnDemand name="The inspector" load={loadInspector} />
            </section>
          </Dock>
        </>
      )}
    </Group>
  );
}
