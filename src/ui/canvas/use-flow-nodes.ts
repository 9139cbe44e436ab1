import { type ReactFlowProps, useReactFlow } from "@xyflow/react";
import { useMemo, useRef, useState } from "react";
import type { Scene } from "../../diagram/scene";
import type { ElementRef } from "../../model/element";
import { select, useEditor } from "../store";
import { dragTo, endDrag } from "./dragging";
import type { FlowNode } from "./NodeView";
import { currentScene, currentSelection, keysOf } from "./state";
import { nodeOf } from "./targets";

const Z_INDEX = { group: 0, task: 1, processor: 1, decision: 1, note: 1 } as const;
/** Only the drawn shapes take the pointer, not their corners or the inside of a frame. */
const NODE_STYLE = { pointerEvents: "none" } as const;

/** The nodes of a scene as React Flow wants them, with its handlers for dragging and for the selection box. */
export function useFlowNodes(scene: Scene): { props: ReactFlowProps<FlowNode>; selection: readonly ElementRef[] } {
  const flow = useReactFlow<FlowNode>();
  const stored = useEditor((state) => state.selection);
  // While the box is drawn its content is kept here, so that the inspector is not rebuilt at every move.
  const [boxed, setBoxed] = useState<readonly ElementRef[]>();
  const box = useRef<{ base: readonly ElementRef[]; ids: Set<string> }>(undefined);
  const selection = boxed ?? stored;

  const known = useRef(new Map<string, FlowNode>());
  const nodes = useMemo(() => {
    const keys = keysOf(selection);
    const list = scene.nodes.map((node): FlowNode => {
      const { x, y, width, height } = node.box;
      const [old, selected] = [known.current.get(node.id), keys.has(node.id)];
      if (
        old?.data.node.shape === node.shape &&
        old.position.x === x &&
        old.position.y === y &&
        old.selected === selected
      )
        return old;
      const size = { width, height };
      return {
        id: node.id,
        type: "shape",
        position: { x, y },
        ...size,
        measured: size,
        handles: [],
        selected,
        zIndex: Z_INDEX[node.ref.kind],
        style: NODE_STYLE,
        data: { node },
      };
    });
    known.current = new Map(list.map((node) => [node.id, node]));
    return list;
  }, [scene, selection]);

  const handlers = useMemo((): ReactFlowProps<FlowNode> => {
    const boxSelection = (): ElementRef[] => {
      const { base = [], ids = [] } = box.current ?? {};
      const taken = keysOf(base);
      return [...base, ...[...ids].flatMap((id) => (taken.has(id) ? [] : (nodeOf(currentScene(), id)?.ref ?? [])))];
    };
    return {
      onNodeDragStart(_event, { id, data }) {
        // The panes follow the selection after the first move has been drawn.
        if (!keysOf(currentSelection()).has(id)) setTimeout(() => select([data.node.ref]));
      },
      onNodeDrag(event, { id, position }, dragged) {
        const { clientX: x, clientY: y } = "touches" in event ? (event.touches[0] ?? event.changedTouches[0]) : event;
        const ids = new Set(dragged.map((node) => node.id));
        dragTo({
          id,
          ids,
          position,
          pointer: flow.screenToFlowPosition({ x, y }),
          zoom: flow.getZoom(),
          free: event.altKey,
        });
      },
      onNodeDragStop: () => endDrag(true),
      onSelectionStart({ shiftKey }) {
        box.current = { base: shiftKey ? currentSelection() : [], ids: new Set() };
        setBoxed(boxSelection());
      },
      onNodesChange(changes) {
        // A drag that a second finger breaks off ends with no stop.
        if (changes.getByType("position").some(({ dragging }) => dragging === false)) setTimeout(() => endDrag(false));
        const chosen = changes.getByType("select");
        if (!box.current || chosen.length === 0) return;
        for (const { id, selected } of chosen) box.current.ids[selected ? "add" : "delete"](id);
        setBoxed(boxSelection());
      },
      onSelectionEnd() {
        select(boxSelection());
        box.current = undefined;
        setBoxed(undefined);
      },
    };
  }, [flow]);

  return { props: { nodes, ...handlers }, selection };
}
