import { Pause, Play, RotateCcw, StepForward, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button, type Column, Empty, Field, formatNumber, IconButton, Select, Table } from "../controls";
import { ProblemList } from "../problems/ProblemList";
import { useEditor } from "../store";
import { narrate } from "./narration";
import { close, pause, play, restart, step } from "./player";
import { useAnimation } from "./store";
import { DOING_WORDS, Timeline } from "./Timeline";
import type { Doing, Story, Theatre } from "./theatre";
import "./animation.css";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 16, 64, 256].map((speed) => ({ value: String(speed), label: `${speed}×` }));
const KEY: readonly Doing[] = ["queued", "ready", "working", "blocked", "sleeping"];

interface CountRow {
  readonly name: string;
  readonly queued?: number;
  readonly working: number;
  readonly blocked: number;
  readonly done: number;
}

const COLUMNS: readonly Column<CountRow>[] = [
  { label: "Task", value: (row) => row.name },
  { label: "Queued", hint: "Requests that wait for a thread", value: (row) => row.queued },
  { label: "Working", hint: "Threads on their processor or in line for it", value: (row) => row.working },
  { label: "Blocked", hint: "Threads that wait for a reply, or pause", value: (row) => row.blocked },
  { label: "Done", hint: "Requests completed so far", value: (row) => row.done },
];

function Counts({ theatre }: { theatre: Theatre }): ReactNode {
  useAnimation((state) => state.latest);
  const { tasks, entries, decisions } = theatre.legend;
  const done = tasks.map(() => 0);
  theatre.completed.forEach((count, entry) => {
    done[entries[entry].task] += count;
  });
  const rows = theatre.census().map(({ queued, threads }, task): CountRow => {
    const working = [...threads.values()].filter((doing) => doing === "working" || doing === "ready").length;
    const { name, isReference } = tasks[task];
    return {
      name,
      queued: isReference ? undefined : queued,
      working,
      blocked: threads.size - working,
      done: done[task],
    };
  });
  const notes = [
    ...decisions.map(
      (name, at) => `${name}: ${theatre.failedAttempts[at]} failed attempts, ${theatre.aborts[at]} aborted`,
    ),
    ...theatre.lost.flatMap((count, entry) => (count > 0 ? `${entries[entry].name}: ${count} lost` : [])),
  ];
  return (
    <div className="animation-counts">
      <Table label="Counts" columns={COLUMNS} rows={rows} />
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </div>
  );
}

function Stories({ theatre }: { theatre: Theatre }): ReactNode {
  const recent = useAnimation(() => theatre.stories);
  const isPlaying = useAnimation((state) => state.isPlaying);
  const timeUnit = useEditor((state) => state.model.timeUnit);
  const [chosen, setChosen] = useState<{ story: Story; theatre: Theatre }>();
  const held = chosen?.theatre === theatre ? chosen.story : undefined;
  const story = held ?? recent.at(0);
  if (!story) return <Empty>The timeline of a request appears here once one has ended.</Empty>;
  const labelOf = ({ first, began, ended = began, hasFailure }: Story): string =>
    `${theatre.legend.entries[first?.entry ?? 0].name} #${first?.id} · ${formatNumber(ended - began, 3)} ${timeUnit ?? ""}${hasFailure ? " · failed attempt" : ""}`;
  // The list holds still while the animation plays, so that it can be chosen from.
  const listed = [...new Set([...(held ? [held] : []), ...(isPlaying ? [] : recent)])];
  return (
    <div className="stack animation-story">
      <div className="row">
        <Select
          label="Request"
          value={held ? String(held.first?.id) : "latest"}
          options={[
            { value: "latest", label: "The latest request" },
            ...(isPlaying && !held ? [{ value: "hold", label: "Hold this one" }] : []),
            ...listed.map((one) => ({ value: String(one.first?.id), label: labelOf(one) })),
          ]}
          onChange={(value) => {
            const picked = value === "hold" ? story : listed.find(({ first }) => String(first?.id) === value);
            setChosen(picked && { story: picked, theatre });
          }}
        />
      </div>
      <Timeline story={story} legend={theatre.legend} timeUnit={timeUnit} />
    </div>
  );
}

function Clock(): ReactNode {
  const time = useAnimation((state) => state.time);
  const timeUnit = useEditor((state) => state.model.timeUnit);
  return (
    <span className="animation-clock" data-testid="animation-clock" data-time={time}>
      t = {time === 0 ? 0 : time < 1e4 ? time.toPrecision(4) : formatNumber(time)} {timeUnit}
    </span>
  );
}

function Narration({ theatre }: { theatre: Theatre }): ReactNode {
  const latest = useAnimation((state) => (state.isPlaying ? undefined : state.latest));
  const words = latest?.flatMap((event) => narrate(event, theatre.legend) ?? []).slice(0, 12);
  return (
    <p className="animation-narration" role="status">
      {words?.join(" ")}
    </p>
  );
}

/** Plays the real simulator on the diagram. */
export function Animation(): ReactNode {
  const theatre = useAnimation((state) => state.theatre);
  const isPlaying = useAnimation((state) => state.isPlaying);
  const speed = useAnimation((state) => state.speed);
  const problems = useAnimation((state) => state.problems);
  const isEmpty = useEditor((state) => state.model.tasks.length === 0);
  return (
    <div className="pane">
      <div className="pane-bar">
        <Button
          variant="primary"
          className="animation-play"
          icon={isPlaying ? Pause : Play}
          disabled={isEmpty}
          onClick={isPlaying ? pause : play}
        >
          {isPlaying ? "Pause" : "Play"}
        </Button>
        <Button icon={StepForward} disabled={isEmpty} onClick={step}>
          Step
        </Button>
        <IconButton icon={RotateCcw} label="Start again" disabled={!theatre} onClick={restart} />
        <IconButton icon={X} label="Take it off the diagram" disabled={!theatre} onClick={close} />
        <Field label="Speed" inline>
          <Select
            label="Speed"
            value={String(speed)}
            options={SPEEDS}
            onChange={(value) => useAnimation.setState({ speed: Number(value) })}
          />
        </Field>
        {theatre && <Clock />}
        <span className="spacer" />
        <ul className="animation-key" aria-label="Key">
          {KEY.map((doing) => (
            <li key={doing}>
              <span data-doing={doing} /> {DOING_WORDS[doing]}
            </li>
          ))}
          <li>
            <span className="timeline-reply" /> Reply
          </li>
        </ul>
      </div>
      {problems.length > 0 && <ProblemList diagnostics={problems} />}
      {theatre ? (
        <>
          <Narration theatre={theatre} />
          <div className="pane-body animation-body">
            <Counts theatre={theatre} />
            <Stories theatre={theatre} />
          </div>
        </>
      ) : (
        problems.length === 0 && (
          <Empty>Watch the simulator run on the diagram, or step through it event by event.</Empty>
        )
      )}
    </div>
  );
}
