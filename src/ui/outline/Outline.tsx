import { ChevronRight } from "lucide-react";
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useDeferredValue,
  useEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { useShallow } from "zustand/react/shallow";
import { elementKey } from "../../model/element";
import { inspectCommand } from "../commands/inspect";
import { ElementIcon, Empty, ToneIcon } from "../controls";
import { useGrowingList } from "../controls/growing-list";
import { parentOf } from "../inspector/parent";
import { currentModel, reveal, select, useDiagnostics, useEditor } from "../store";
import { MANY_ROWS, type OutlineRow, outlineOf, type VisibleRow, visibleRows } from "./rows";
import { Tools } from "./Tools";
import "./outline.css";

/** The gravest severity of each element, which those that hold it share. */
function useMarks(): Map<string, "error" | "warning"> {
  const diagnostics = useDiagnostics();
  return useMemo(() => {
    const marks = new Map<string, "error" | "warning">();
    for (const { element, severity } of diagnostics.slice(0, 500)) {
      for (let ref = element; ref && severity !== "note"; ref = parentOf(currentModel(), ref)) {
        if (marks.get(elementKey(ref)) !== "error") marks.set(elementKey(ref), severity);
      }
    }
    return marks;
  }, [diagnostics]);
}

function Tree({ outline, filter }: { outline: readonly OutlineRow[]; filter: string }): ReactNode {
  const selection = useEditor((state) => state.selection);
  const marks = useMarks();
  const tree = useRef<HTMLDivElement>(null);
  const [folds, setFolds] = useState<ReadonlyMap<string, boolean>>(new Map());
  const selected = new Set(selection.map(elementKey));
  const rows = visibleRows(
    outline,
    filter,
    ({ key, children }) =>
      folds.get(key) ?? (outline.length <= MANY_ROWS || children.some((child) => selected.has(child.key))),
  );
  const current = rows.findIndex(({ key }) => selected.has(key));
  // A selection far down a long list adds hundreds of rows, which can wait for the diagram and the inspector.
  const reached = useDeferredValue(current);
  const [shown, more] = useGrowingList(rows, { atLeast: reached + 2 });
  useEffect(() => {
    tree.current?.children[reached]?.scrollIntoView({ block: "nearest" });
  }, [reached]);

  const setOpen = ({ key }: OutlineRow, open: boolean): void => setFolds(new Map(folds).set(key, open));
  const toggleSelected = ({ key, ref }: OutlineRow): void =>
    select(selected.has(key) ? selection.filter((other) => elementKey(other) !== key) : [...selection, ref]);
  const onClick = (event: MouseEvent, row: VisibleRow, at: number): void => {
    if ((event.target as Element).closest(".outline-fold") && row.expanded !== undefined) setOpen(row, !row.expanded);
    else if (event.ctrlKey || event.metaKey) toggleSelected(row);
    else if (event.shiftKey && current >= 0)
      select(rows.slice(Math.min(at, current), Math.max(at, current) + 1).map(({ ref }) => ref));
    else reveal(row.ref);
  };
  const onKeyDown = (event: KeyboardEvent, row: VisibleRow, at: number): void => {
    const goTo = (to: number): void => {
      const next = shown[to];
      (tree.current?.children[to] as HTMLElement | undefined)?.focus();
      if (!next || event.ctrlKey || event.metaKey) return;
      if (!event.shiftKey) reveal(next.ref);
      else if (!selected.has(next.key)) toggleSelected(next);
    };
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => goTo(at + 1),
      ArrowUp: () => goTo(at - 1),
      Home: () => goTo(0),
      End: () => goTo(shown.length - 1),
      ArrowRight: () => (row.expanded ? goTo(at + 1) : setOpen(row, true)),
      ArrowLeft: () => (row.parent ? goTo(rows.findIndex(({ key }) => key === row.parent?.key)) : setOpen(row, false)),
      " ": () => toggleSelected(row),
      Enter() {
        reveal(row.ref);
        requestAnimationFrame(inspectCommand.run);
      },
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  };

  if (rows.length === 0)
    return <Empty>{filter ? "Nothing matches." : "Add users and tasks with the tools above."}</Empty>;
  return (
    <>
      <div ref={tree} className="outline" role="tree" aria-label="Model outline" aria-multiselectable>
        {shown.map((row, at) => {
          const mark = marks.get(row.key);
          return (
            <div
              // biome-ignore lint/suspicious/noArrayIndexKey: a faulty model may use a name twice.
              key={at}
              className="outline-row"
              role="treeitem"
              aria-label={row.label}
              aria-description={[row.ref.kind, mark].filter(Boolean).join(", ")}
              aria-level={row.parent ? 2 : 1}
              aria-expanded={row.expanded}
              aria-selected={selected.has(row.key)}
              data-kind={row.parent ? undefined : row.ref.kind}
              tabIndex={at === Math.max(0, current) ? 0 : -1}
              onClick={(event) => onClick(event, row, at)}
              onKeyDown={(event) => onKeyDown(event, row, at)}
            >
              <span className="outline-fold">{row.expanded !== undefined && <ChevronRight aria-hidden />}</span>
              <ElementIcon kind={row.icon} />
              <span className="ellipsis spacer">{row.label}</span>
              {mark && <ToneIcon tone={mark} />}
            </div>
          );
        })}
      </div>
      {more}
    </>
  );
}

/** The tools that add elements, over the tree of those that are there. */
export function Outline(): ReactNode {
  // Positions are left out, so that moving a task does not draw the list again.
  const listed = useEditor(
    useShallow(({ model: { tasks, decisions, processors, groups, diagram } }) => ({
      tasks,
      decisions,
      processors,
      groups,
      notes: diagram.notes,
    })),
  );
  const opened = useEditor((state) => state.opened);
  const outline = useMemo(() => outlineOf(listed), [listed]);
  const [filter, setFilter] = useState("");
  const isLong = outline.length > MANY_ROWS;
  return (
    <div className="pane">
      <Tools />
      {isLong && (
        <span className="input outline-filter">
          <input
            type="search"
            aria-label="Filter the outline"
            placeholder="Filter"
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
        </span>
      )}
      <div className="pane-body">
        <Tree key={opened} outline={outline} filter={isLong ? filter : ""} />
      </div>
    </div>
  );
}
