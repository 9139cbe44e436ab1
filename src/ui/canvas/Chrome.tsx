import { useViewportStore } from "@xyflow/react";
import {
  ChevronsDownUp,
  ChevronsUpDown,
  Ellipsis,
  Hand,
  History,
  MousePointer2,
  Route,
  Server,
  TriangleAlert,
  Users,
  X,
} from "lucide-react";
import type { ReactNode } from "react";
import { bottomOf, rightOf } from "../../diagram/geometry";
import { foldedTasks } from "../../diagram/plan";
import { boxOf, type Scene } from "../../diagram/scene";
import { describeElement, elementKey } from "../../model/element";
import { CommandButton } from "../commands/CommandButton";
import { Button, IconButton, Tooltip } from "../controls";
import { overloadIn } from "../results/overload";
import { useEditor, useLayout, useResults } from "../store";
import { fold, insertTask } from "./actions";
import { openMenuAt } from "./CanvasMenu";
import { actualSizeCommand, fitCommand, layOutCommand, zoomInCommand, zoomOutCommand } from "./commands";
import { Floating } from "./Floating";
import { changeSettings, useCanvas } from "./state";
import { nodeOf } from "./targets";

/** The controls and messages that float over the diagram. */

function ZoomLevel(): ReactNode {
  const percent = useViewportStore(({ transform }) => Math.round(100 * transform[2]));
  return (
    <Tooltip text={actualSizeCommand.label}>
      <Button variant="quiet" className="zoom-level" onClick={actualSizeCommand.run}>
        {percent}%
      </Button>
    </Tooltip>
  );
}

export function Toolbar(): ReactNode {
  const hand = useCanvas((state) => state.hand);
  const bare = useLayout((state) => state.bare);
  return (
    <div className="canvas-toolbar" role="toolbar" aria-label="View">
      {!bare && (
        <>
          <IconButton
            icon={MousePointer2}
            label="Drag to select"
            aria-pressed={!hand}
            onClick={() => changeSettings({ hand: false })}
          />
          <IconButton
            icon={Hand}
            label="Drag to pan"
            keys="Space"
            aria-pressed={hand}
            onClick={() => changeSettings({ hand: true })}
          />
          <hr />
        </>
      )}
      <CommandButton command={zoomOutCommand} />
      <ZoomLevel />
      <CommandButton command={zoomInCommand} />
      <CommandButton command={fitCommand} />
      {!bare && <CommandButton command={layOutCommand} />}
    </div>
  );
}

/** Says in words what the look of the diagram means at present. */
export function Notes({ stale }: { stale: boolean }): ReactNode {
  const { results, baseline, label } = useResults();
  const [shown, tracing] = [useCanvas((state) => state.results), useCanvas((state) => state.tracing)];
  const selected = useEditor((state) => state.selection.length > 0);
  const current = shown && results && !stale;
  return (
    <div className="canvas-notes">
      {shown && stale && (
        <p className="late">
          <History aria-hidden /> Results are out of date
        </p>
      )}
      {current && !results.converged && results.simulation?.ended !== "running" && (
        <p className="doubt">
          <TriangleAlert aria-hidden />{" "}
          {results.simulation ? "Precision not reached" : overloadIn(results) ? "Overloaded" : "Not converged"}
        </p>
      )}
      {current && (results.engine === "simulator" || results.engine === "stored") && <p>{label}</p>}
      {current && baseline && <p>Changes from the baseline</p>}
      {tracing && (
        <p>
          <Route aria-hidden /> {selected ? "Path of a request" : "Select an entry to see its path"}
          <button
            type="button"
            aria-label="Stop highlighting the path"
            onClick={() => useCanvas.setState({ tracing: false })}
          >
            <X aria-hidden />
          </button>
        </p>
      )}
    </div>
  );
}

export function Welcome(): ReactNode {
  return (
    <div className="canvas-welcome">
      <p>Start with the users, add the tasks that serve them, and drag from entry to entry to make calls.</p>
      <div className="row">
        <Button variant="primary" icon={Users} onClick={() => insertTask(true)}>
          Users
        </Button>
        <Button icon={Server} onClick={() => insertTask(false)}>
          Task
        </Button>
      </div>
    </div>
  );
}

export function Hint(): ReactNode {
  const hint = useCanvas((state) => state.hint);
  return (
    hint && (
      <Floating at={hint.at} className={hint.refused ? "drop-hint refused" : "drop-hint"}>
        {hint.text}
      </Floating>
    )
  );
}

/** Buttons beside the selected element: its menu, for those without a right button, and its task's fold. */
export function SelectionButtons({ scene }: { scene: Scene }): ReactNode {
  const ref = useEditor(({ selection }) => (selection.length === 1 ? selection[0] : undefined));
  const busy = useCanvas(({ wire, dragged, editing }) => Boolean(wire ?? dragged ?? editing));
  const box = ref && boxOf(scene, ref);
  if (!ref || !box || busy) return null;
  const { model } = scene.plan;
  const task =
    ref.kind === "task"
      ? model.tasks.find(({ name, activities }) => name === ref.name && activities.length > 0)
      : undefined;
  const folded = task && foldedTasks(model).includes(task.name);
  const at = {
    // The settings of a decision stand at its right.
    x: ref.kind === "decision" ? (nodeOf(scene, elementKey(ref))?.box ?? box).x : rightOf(box),
    y: ref.kind === "task" || ref.kind === "entry" ? box.y : (box.y + bottomOf(box)) / 2,
  };
  return (
    <Floating at={at} className={`selection-buttons beside-${ref.kind}`}>
      <button
        type="button"
        tabIndex={-1}
        aria-label={`Menu of ${describeElement(ref)}`}
        onClick={({ currentTarget }) =>
          openMenuAt(currentTarget, {
            x: currentTarget.getBoundingClientRect().left,
            y: currentTarget.getBoundingClientRect().bottom + 2,
          })
        }
      >
        <Ellipsis aria-hidden />
      </button>
      {task && (
        <button
          type="button"
          tabIndex={-1}
          aria-label={folded ? "Unfold activities" : "Fold activities"}
          title={folded ? "Unfold activities" : "Fold activities"}
          onClick={() => fold([task.name], !folded)}
        >
          {folded ? <ChevronsUpDown aria-hidden /> : <ChevronsDownUp aria-hidden />}
        </button>
      )}
    </Floating>
  );
}
