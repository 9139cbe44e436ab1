import "@xyflow/react/dist/base.css";
import "./canvas.css";
import { Background, MiniMap, ReactFlow, ReactFlowProvider, useReactFlow, ViewportPortal } from "@xyflow/react";
import { type MouseEvent, type PointerEvent, type ReactNode, useEffect, useId, useMemo, useRef, useState } from "react";
import { centreOf, ORIGIN, type Point } from "../../diagram/geometry";
import { GRID } from "../../diagram/placing";
import { foldedTasks } from "../../diagram/plan";
import { boxOf } from "../../diagram/scene";
import { findElement, taskOf } from "../../model/edit";
import { elementKey } from "../../model/element";
import { currentModel, select, useLayout, useModel } from "../store";
import { useTheme } from "../theme/theme";
import { Arcs } from "./Arcs";
import { fold } from "./actions";
import { CanvasMenu, openMenuAt } from "./CanvasMenu";
import { Hint, Notes, SelectionButtons, Toolbar, Welcome } from "./Chrome";
import { Highlights } from "./Highlights";
import { InlineEditor } from "./InlineEditor";
import { onCanvasKey } from "./keyboard";
import { MarkStyles } from "./Marks";
import { type FlowNode, NodeView, tooltipOf } from "./NodeView";
import { PresentationContext, usePresentation } from "./presentation";
import { currentScene, currentSelection, draggedScene, hasMinimap, isLarge, keysOf, sceneOf, useCanvas } from "./state";
import { editableTexts, nearest, refAt } from "./targets";
import { useArrival } from "./use-arrival";
import { useFlowNodes } from "./use-flow-nodes";
import { MAX_ZOOM, MIN_ZOOM, useView } from "./use-view";
import { startWiring } from "./wiring";

const NODE_TYPES = { shape: NodeView };
const MIDDLE_BUTTON = [1];

/** Selects the element under a click; with Shift or Mod, adds it or takes it away. */
function onClick(event: MouseEvent): void {
  const ref = refAt(currentScene(), event.target);
  if (!ref) return;
  // React Flow would select the whole node.
  event.stopPropagation();
  const others = currentSelection().filter((one) => elementKey(one) !== elementKey(ref));
  if (!(event.shiftKey || event.ctrlKey || event.metaKey)) select([ref]);
  else select(others.length < currentSelection().length ? others : [...others, ref]);
}

/** Makes the selection what a menu at this target is about. */
function selectForMenu(target: EventTarget): void {
  const ref = refAt(currentScene(), target);
  if (ref && !keysOf(currentSelection()).has(elementKey(ref))) select([ref]);
  else if (target instanceof Element && target.matches(".react-flow__pane")) select([]);
}

/** Edits the nearest text in place, unfolds a graph from its total, or on the background offers what can be added. */
function onDoubleClick(event: MouseEvent, at: Point): void {
  const [scene, model] = [currentScene(), currentModel()];
  const ref = refAt(scene, event.target);
  if (!ref) {
    if (event.target instanceof Element && event.target.matches(".react-flow__pane"))
      openMenuAt(event.target, { x: event.clientX, y: event.clientY });
    return;
  }
  const text = nearest(editableTexts(scene, ref), at);
  const task = taskOf(model, ref)?.name ?? "";
  const onTotal =
    !text ||
    (ref.kind === "entry" &&
      findElement(model, { kind: "entry", name: ref.name })?.start !== undefined &&
      at.y > text.box.y + text.box.height);
  if (onTotal && foldedTasks(model).includes(task)) fold([task], false);
  else if (text) useCanvas.setState({ editing: { ref, field: text.field, near: at } });
}

function Diagram(): ReactNode {
  const flow = useReactFlow();
  const model = useModel();
  const resting = sceneOf(
    model,
    useCanvas((state) => state.results),
  );
  const corners = useCanvas((state) => state.dragged?.corners);
  const scene = useMemo(() => (corners ? draggedScene(resting, corners) : resting), [resting, corners]);
  const { presentation, stale } = usePresentation(isLarge(scene));
  const arrived = useArrival(scene);
  const { props, selection } = useFlowNodes(arrived);

  const pointer = useRef<Point>(undefined);
  const menuPlace = useRef(ORIGIN);
  const [hovered, setHovered] = useState(false);
  // The browser would also show the focus after any shortcut, to those who work with the mouse.
  const [keyed, setKeyed] = useState(false);
  const onMoved = useView(pointer);
  const bare = useLayout((state) => state.bare);
  const pans = useCanvas((state) => state.hand) || bare;
  const minimap = useCanvas((state) => hasMinimap(state, model));
  const editing = useCanvas((state) => state.editing);
  const theme = useTheme((state) => state.theme);
  const helpId = useId();

  useEffect(() => {
    const bound = new AbortController();
    const waiting = new AbortController();
    // The clipboard needs the file formats, which can wait until there is someone to use it.
    const load = async (): Promise<void> => {
      waiting.abort();
      (await import("./clipboard")).bindClipboard(bound.signal);
    };
    for (const type of ["pointerover", "keydown"])
      addEventListener(type, load, { signal: waiting.signal, capture: true });
    return () => bound.abort();
  }, []);

  const placeOf = ({ clientX: x, clientY: y }: MouseEvent): Point => flow.screenToFlowPosition({ x, y });
  const onPointerDown = (event: PointerEvent<HTMLElement>): void => {
    if (!(event.target instanceof Element) || !event.target.closest(".react-flow__renderer")) return;
    // React Flow keeps the press from moving the focus.
    event.currentTarget.focus({ preventScroll: true });
    setKeyed(false);
    getSelection()?.removeAllRanges();
    menuPlace.current = placeOf(event);
    // A long press opens the menu with no event of its own.
    if (event.pointerType !== "mouse") selectForMenu(event.target);
    startWiring(event, flow);
  };
  const onContextMenu = (event: MouseEvent): void => {
    menuPlace.current = placeOf(event);
    selectForMenu(event.target);
    const box =
      event.target === event.currentTarget && event.isTrusted && selection[0] ? boxOf(scene, selection[0]) : undefined;
    if (!box) return;
    // The menu key opens it at the selection.
    event.preventDefault();
    event.stopPropagation();
    openMenuAt(event.currentTarget, flow.flowToScreenPosition(centreOf(box)));
  };

  return (
    <div className="canvas-frame">
      <MarkStyles theme={theme} />
      <CanvasMenu at={menuPlace}>
        <div
          className="canvas"
          role="application"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the diagram is one stop, with keys of its own.
          tabIndex={0}
          aria-label="Diagram"
          aria-describedby={helpId}
          data-stale={stale || undefined}
          data-keyed={keyed || undefined}
          onKeyDown={onCanvasKey}
          onKeyUp={({ key, target, currentTarget }) =>
            target === currentTarget && /^(Tab|Arrow)/.test(key) && setKeyed(true)
          }
          onClickCapture={onClick}
          onDoubleClick={(event) => onDoubleClick(event, placeOf(event))}
          onPointerDownCapture={onPointerDown}
          onContextMenuCapture={onContextMenu}
          onPointerEnter={() => setHovered(true)}
          onPointerMove={({ clientX: x, clientY: y }) => {
            pointer.current = { x, y };
          }}
          onPointerLeave={() => {
            pointer.current = undefined;
            setHovered(false);
          }}
        >
          <PresentationContext value={presentation}>
            <ReactFlow<FlowNode>
              {...props}
              nodeTypes={NODE_TYPES}
              minZoom={MIN_ZOOM}
              maxZoom={MAX_ZOOM}
              panOnDrag={pans || MIDDLE_BUTTON}
              selectionOnDrag={!pans}
              selectionKeyCode={pans && hovered ? "Shift" : null}
              panActivationKeyCode={hovered ? "Space" : null}
              multiSelectionKeyCode={null}
              deleteKeyCode={null}
              panOnScroll
              panOnScrollSpeed={1}
              zoomOnDoubleClick={false}
              selectNodesOnDrag={false}
              elevateNodesOnSelect={false}
              nodeDragThreshold={3}
              paneDragThreshold={3}
              nodesConnectable={false}
              nodesFocusable={false}
              disableKeyboardA11y
              role="presentation"
              onPaneClick={() => select([])}
              onMoveStart={(event) => event && onMoved()}
            >
              {!presentation.far && <Background gap={3 * GRID} size={1} />}
              <ViewportPortal>
                <Arcs arcs={arrived.arcs} />
                <Highlights scene={scene} selection={selection} />
              </ViewportPortal>
              {minimap && (
                <MiniMap
                  pannable
                  zoomable
                  width={168}
                  height={104}
                  ariaLabel="Minimap"
                  maskStrokeWidth={1.5}
                  maskStrokeColor="var(--accent)"
                  nodeClassName={({ id }) => id.split(":")[0]}
                  onPointerDown={onMoved}
                />
              )}
            </ReactFlow>
          </PresentationContext>
          {!bare && <SelectionButtons scene={scene} />}
          {editing && <InlineEditor scene={scene} editing={editing} />}
          <Hint />
        </div>
      </CanvasMenu>
      <p id={helpId} className="canvas-keys">
        Arrows select · Shift+arrows move · Enter edits · Shift+F10 opens the menu
      </p>
      <p className="visually-hidden" aria-live="polite">
        {selection.length === 1
          ? tooltipOf({ ref: selection[0] }, presentation.readings?.of(selection[0]), stale)
          : selection.length > 1 && `${selection.length} elements`}
      </p>
      {scene.nodes.length === 0 && !bare && <Welcome />}
      <Notes stale={stale && model.tasks.length > 0} />
      <Toolbar />
    </div>
  );
}

/** The diagram of the editor's model. It fills its parent. */
export function Canvas(): ReactNode {
  return (
    <ReactFlowProvider>
      <Diagram />
    </ReactFlowProvider>
  );
}
