import { memo, type ReactNode, useMemo } from "react";
import { arcOf, boxOf, type Scene } from "../../diagram";
import { overlaps } from "../../diagram/geometry";
import { polyline } from "../../diagram/paths";
import type { TraceEvent, TraceLegend } from "../../engine/trace";
import type { Point } from "../../model/model";
import { FLIGHT_MS, useAnimation } from "./store";
import type { Doing, TaskCensus, Theatre } from "./theatre";
import "./animation.css";

const PITCH = 9;
const PER_ROW = 6;
/** Beyond this many marks, a number says the rest. */
const MOST_MARKS = 24;

/** The way that a message takes over the diagram. */
function wayOf(scene: Scene, legend: TraceLegend, { kind, via, call, decision }: TraceEvent): Point[] {
  const fromDecision = (path: "success" | "abort"): readonly Point[] =>
    scene.arcs.find(
      (arc) => arc.path === path && "name" in arc.refs[0] && arc.refs[0].name === legend.decisions[decision],
    )?.line ?? [];
  if (kind === "aborted") return [...fromDecision("abort")];
  const arc = call < 0 ? undefined : arcOf(scene, legend.calls[call]);
  const onward = decision < 0 || kind === "refused" ? [] : fromDecision(via === "abort" ? "abort" : "success");
  const way = [...(arc ? [...arc.lead, ...arc.line] : []), ...onward];
  return kind === "replied" ? way.reverse() : way;
}

/** The browser moves it, so it flies on while the animation is paused or stepped. */
const Message = memo(function Message(props: { scene: Scene; legend: TraceLegend; event: TraceEvent }): ReactNode {
  const way = wayOf(props.scene, props.legend, props.event);
  if (way.length < 2) return null;
  const path = polyline(way);
  return (
    <g className="flight" data-kind={props.event.kind}>
      <path d={path} />
      <circle r={4.5} style={{ offsetPath: `path("${path}")`, animationDuration: `${FLIGHT_MS}ms` }} />
    </g>
  );
});

type Mark = Doing | "idle";

/** Rows of marks from the top left, and the number of those that do not fit. */
function Marks({ marks, total, y }: { marks: readonly Mark[]; total: number; y: number }): ReactNode {
  return (
    <>
      {marks.map((doing, place) => {
        const round = doing === "queued" ? 3.5 : 1.5;
        const corner = { x: PITCH * (place % PER_ROW), y: y + PITCH * Math.floor(place / PER_ROW) };
        // biome-ignore lint/suspicious/noArrayIndexKey: a mark is its place.
        return <rect key={place} {...corner} width={7} height={7} rx={round} data-doing={doing} />;
      })}
      {total > marks.length && (
        <text y={y + PITCH * Math.ceil(marks.length / PER_ROW) + 7}>+{total - marks.length}</text>
      )}
    </>
  );
}

const heightOf = (count: number): number =>
  PITCH * (Math.ceil(Math.min(count, MOST_MARKS) / PER_ROW) + Number(count > MOST_MARKS));

/** Where a task's threads begin. They grow away from the task, and its queue grows upward. */
interface Seat extends Point {
  readonly isLeft: boolean;
}

/** Beside the task, on the side where they cover least of the diagram. */
function seatOf(scene: Scene, name: string): Seat | undefined {
  const box = boxOf(scene, { kind: "task", name });
  if (!box) return undefined;
  const width = PITCH * PER_ROW + 6;
  const covered = (x: number): number => {
    const room = { x, y: box.y, width, height: box.height / 2 + PITCH * 2 };
    return scene.nodes.filter(({ solid }) => overlaps(solid, room)).length;
  };
  const [left, right] = [box.x - 4, box.x + box.width + 14];
  const isLeft = covered(left - width) <= covered(right);
  return { x: isLeft ? left : right, y: box.y + Math.min(box.height / 2, 40), isLeft };
}

/** A task's threads beside it, and its queue above them. Few threads keep their places; many are sorted. */
function Threads({ seat, threads, census }: { seat: Seat; threads: number; census: TaskCensus }): ReactNode {
  const busy = [...census.threads];
  const keepPlaces = threads <= MOST_MARKS && busy.every(([key]) => key.startsWith("0 "));
  const marks: Mark[] = keepPlaces
    ? Array.from({ length: Math.max(threads, busy.length) }, (_, thread) => census.threads.get(`0 ${thread}`) ?? "idle")
    : [...census.threads.values()].sort().reverse().slice(0, MOST_MARKS);
  const queue = new Array<Mark>(Math.min(census.queued, MOST_MARKS)).fill("queued");
  const total = Math.max(marks.length, busy.length);
  const above = queue.length > 0 ? heightOf(census.queued) + 3 : 0;
  const width = PITCH * Math.min(PER_ROW, Math.max(marks.length, queue.length));
  if (width === 0) return null;
  return (
    <g className="threads" transform={`translate(${seat.x - (seat.isLeft ? width : 0)} ${seat.y})`}>
      <rect
        className="threads-plate"
        x={-4}
        y={-above - 4}
        width={width + 6}
        height={above + heightOf(total) + 6}
        rx={4}
      />
      <Marks marks={queue} total={census.queued} y={-above} />
      <Marks marks={marks} total={total} y={0} />
    </g>
  );
}

/** Threads, queues and messages, in the diagram's coordinates. */
export function Performance({ scene, theatre }: { scene: Scene; theatre: Theatre }): ReactNode {
  const { legend } = theatre;
  useAnimation((state) => state.latest);
  const flights = useAnimation((state) => state.flights);
  const seats = useMemo(() => legend.tasks.map(({ name }) => seatOf(scene, name)), [scene, legend]);
  const census = theatre.census();
  return (
    <g data-testid="performance">
      {legend.tasks.map(({ name, threads }, task) => {
        const seat = seats[task];
        return seat && <Threads key={name} seat={seat} threads={threads} census={census[task]} />;
      })}
      {flights.map(({ key, event }) => (
        <Message key={key} scene={scene} legend={legend} event={event} />
      ))}
    </g>
  );
}
