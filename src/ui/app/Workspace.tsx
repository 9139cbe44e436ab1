import type { ComponentType, ReactNode } from "react";
import { Group, Panel, type PanelProps, Separator } from "react-resizable-panels";
import { useLayout } from "../store";
import { readPreference, writePreference } from "../store/preferences";
import { OnDemand } from "./OnDemand";
import { PaneArea } from "./PaneArea";
import { Stage } from "./Stage";

const loadInspector = async (): Promise<ComponentType> => (await import("../inspector/Inspector")).Inspector;

/** A panel that keeps its size in pixels as the window changes, and from one visit to the next. */
function Dock({ id, size, ...rest }: PanelProps & { id: string; size: number | string }): ReactNode {
  return (
    <Panel
      id={id}
      defaultSize={readPreference(`size:${id}`, size)}
      groupResizeBehavior="preserve-pixel-size"
      onResize={({ inPixels }, _, before) => before && inPixels > 0 && writePreference(`size:${id}`, inPixels)}
      {...rest}
    />
  );
}

/** The diagram with the panels around it. */
export function Workspace(): ReactNode {
  const { open, bare } = useLayout();
  const shows = (part: keyof typeof open): boolean => open[part] && !bare;
  const narrow = innerWidth < 1200;
  return (
    <Group className="workspace">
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
              <Panel id="stage" minSize={160}>
                <Stage />
              </Panel>
              {shows("side") && (
                <>
                  <Separator className="splitter" aria-label="Width of the side panel" />
                  <Dock id="side" size="46%" minSize={260}>
                    <PaneArea area="side" />
                  </Dock>
                </>
              )}
            </Group>
          </Panel>
          {shows("bottom") && (
            <>
              <Separator className="splitter" aria-label="Height of the bottom panel" />
              <Dock id="bottom" size="35%" minSize={120}>
                <PaneArea area="bottom" />
              </Dock>
            </>
          )}
        </Group>
      </Panel>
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
