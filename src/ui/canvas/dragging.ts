import { FAR_ZOOM } from "../../diagram/far-view";
import { centreOf, contains, moved, type Point } from "../../diagram/geometry";
import { type Corners, shifted, snapped, withMoves } from "../../diagram/placing";
import type { Scene, SceneNode } from "../../diagram/scene";
import { addGroup, findElement, leaveGroup, moveGroup, moveTask, setPositions } from "../../model/edit";
import { elementKey } from "../../model/element";
import type { Model } from "../../model/model";
import { edit, notify } from "../store";
import { currentScene, type DropHint, isLarge, useCanvas } from "./state";
import { nodeOf } from "./targets";

/** Dragging nodes, which moves them, and also moves tasks between groups and processors. */

/** Within this many pixels on the screen, a node snaps to another. */
export const SNAP_REACH = 6;

export interface Drag {
  /** The node under the pointer, and all that were selected with it. */
  readonly id: string;
  readonly ids: ReadonlySet<string>;
  /** The new top-left corner of the box of that node. */
  readonly position: Point;
  readonly pointer: Point;
  readonly zoom: number;
  /** Suspends snapping. */
  readonly free: boolean;
}

interface Landing extends Omit<DropHint, "at"> {
  make(model: Model): Model;
}

function offerReturn(task: string, processor: string): void {
  notify({
    id: "left-group",
    message: `Task "${task}" now has a processor of its own, since every task on "${processor}" needs a group.`,
    actions: [
      {
        label: `Keep it on ${processor} in a new group`,
        run: () => edit((model) => addGroup(moveTask(model, task, { processor }), processor, { tasks: [task] }).model),
      },
    ],
  });
}

/** What a drop does beyond moving, if anything. */
function landingOf(scene: Scene, { id, ids, pointer, zoom }: Drag, corners: Corners): Landing | undefined {
  const held = nodeOf(scene, id);
  if (!held || (held.ref.kind !== "task" && held.ref.kind !== "group")) return undefined;
  const guests = scene.nodes.filter(
    (node) => ids.has(node.id) && node.ref.kind === held.ref.kind && !corners.has(node.group ?? ""),
  );
  if (guests.length === 0) return undefined;
  const each = (model: Model, move: (model: Model, guest: SceneNode) => Model): Model => guests.reduce(move, model);
  const still = scene.nodes.filter((node) => !corners.has(node.id));

  // From afar, badges are not drawn.
  const hosts = still.flatMap(({ shape, corner }) =>
    shape.parts
      .slice(0, zoom < FAR_ZOOM ? 1 : undefined)
      .filter(({ ref, box }) => ref.kind === "processor" && contains(moved(box, corner), pointer)),
  );
  const host = hosts[0]?.ref;
  if (host?.kind === "processor") {
    const make = (model: Model): Model =>
      each(withMoves(scene, model, new Map()), (current, { ref }) =>
        ref.kind === "group"
          ? moveGroup(current, ref.name, host.name)
          : moveTask(current, ref.name, { processor: host.name }),
      );
    return { text: `Run on ${host.name}`, target: host, make };
  }
  const corner = corners.get(id);
  if (held.ref.kind !== "task" || !corner) return undefined;
  const centre = centreOf(moved(held.shape.box, corner));
  const frames = still.filter(
    ({ ref, box }) => ref.kind === "group" && (contains(box, centre) || contains(box, pointer)),
  );
  const frame = frames.find((node) => node.id === held.group) ?? frames.at(0);
  if (frame?.id === held.group) return undefined;
  // A frame that loses its last task stays where it was.
  const keepFrames = (model: Model): Model => {
    const left = guests.flatMap(({ group = "" }) => nodeOf(scene, group) ?? []);
    return setPositions(
      withMoves(scene, model, corners),
      Object.fromEntries(left.map((node) => [node.id, node.corner])),
    );
  };
  if (frame) {
    const make = (model: Model): Model =>
      each(keepFrames(model), (current, { ref }) => moveTask(current, ref.name, { group: frame.ref.name }));
    return { text: `Join ${frame.ref.name}`, target: frame.ref, make };
  }
  const make = (model: Model): Model => each(keepFrames(model), (current, { ref }) => leaveGroup(current, ref.name));
  return { text: "Leave the group", make };
}

let last: { scene: Scene; corners: Corners; landing?: Landing; held: SceneNode } | undefined;

let waiting: Drag | undefined;

/** A browser reports a move just before it paints. A large diagram is routed after that, and for the last move only. */
export function dragTo(drag: Drag): void {
  waiting = drag;
  if (isLarge(currentScene())) setTimeout(follow);
  else follow();
}

function follow(): void {
  const drag = waiting;
  waiting = undefined;
  if (!drag) return;
  const scene = currentScene();
  const held = nodeOf(scene, drag.id);
  if (!held) return;
  const by = { x: drag.position.x - held.box.x, y: drag.position.y - held.box.y };
  const loose = shifted(scene, drag.ids, by);
  const snap =
    useCanvas.getState().snap && !drag.free ? snapped(scene, held, loose, by, SNAP_REACH / drag.zoom) : undefined;
  const corners = snap ? shifted(scene, drag.ids, snap.by) : loose;
  const landing = landingOf(scene, drag, corners);
  last = { scene, corners, landing, held };
  useCanvas.setState({
    dragged: { corners, guides: snap?.guides ?? [] },
    hint: landing && { ...landing, at: drag.pointer },
  });
}

/** Ends the drag, and with `keep` makes it one edit. */
export function endDrag(keep: boolean): void {
  follow();
  const ended = last;
  last = undefined;
  if (keep && ended?.scene === currentScene()) {
    const { scene, corners, landing, held } = ended;
    const task =
      held.ref.kind === "task" ? findElement(scene.plan.model, { kind: "task", name: held.ref.name }) : undefined;
    edit((model) => (landing ? landing.make(model) : withMoves(scene, model, corners)));
    const stillThere = task && nodeOf(currentScene(), elementKey({ kind: "group", name: task.group ?? "" }));
    if (stillThere && landing && !landing.target) offerReturn(task.name, task.processor);
  }
  useCanvas.setState({ dragged: undefined, hint: undefined });
}
