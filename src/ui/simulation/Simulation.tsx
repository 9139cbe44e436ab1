import { Play, Square } from "lucide-react";
import { type ReactNode, useDeferredValue, useMemo } from "react";
import { describeElement } from "../../model/element";
import { POSITIVE, SEED } from "../../model/ranges";
import type { SimulationSummary } from "../../model/results";
import {
  Button,
  Callout,
  Checkbox,
  type Column,
  Empty,
  Field,
  formatNumber,
  NumberInput,
  Segmented,
  Table,
} from "../controls";
import { ProblemList } from "../problems/ProblemList";
import { FigureText } from "../results/FigureText";
import { currentSolution, indexOf, reveal, solvesAlike, useEditor } from "../store";
import { type Comparison, compareHeadlines } from "./agreement";
import { VerdictMark } from "./CheckMark";
import { summarize } from "./CheckStatus";
import { ResponseTimes } from "./ResponseTimes";
import { isSettled } from "./rivals";
import { startSimulation, stopSimulation } from "./run";
import { choose, type Run, setChecksWhenIdle, useSimulation } from "./store";

const COLUMNS: readonly Column<Comparison>[] = [
  { label: "Element", value: ({ element }) => ("name" in element ? element.name : describeElement(element)) },
  { label: "Figure", value: ({ measure }) => measure.label },
  {
    label: "Solver",
    value: ({ solved }) => solved.value,
    render: ({ solved, measure }) => (
      <FigureText figure={solved} unit={measure.unit === "load" ? "share" : measure.unit} />
    ),
  },
  {
    label: "Simulation",
    value: ({ simulated }) => simulated.value,
    render: ({ simulated, measure }) => (
      <FigureText figure={simulated} unit={measure.unit === "load" ? "share" : measure.unit} />
    ),
  },
  {
    label: "Verdict",
    value: ({ gravity }) => gravity,
    render: (comparison) => <VerdictMark comparison={comparison} />,
  },
];

function AgainstSolver({ run }: { run: Run }): ReactNode {
  const solution = useEditor((state) => (solvesAlike(state.model, run.model) ? currentSolution(state) : undefined));
  const comparisons = useMemo(() => {
    if (!solution || !run.results || !isSettled(run.results)) return [];
    return compareHeadlines({ model: run.model, solved: indexOf(solution), simulated: indexOf(run.results) }, solution);
  }, [solution, run]);
  if (!solution) return <Empty>The solver has no results for the model that was simulated.</Empty>;
  return (
    <>
      <p className="simulation-sentence">{summarize({ ...run, isRunning: false }, comparisons, solution).sentence}</p>
      <Table
        label="Solver against simulation"
        columns={COLUMNS}
        rows={comparisons}
        onRowClick={({ element }) => reveal(element)}
      />
    </>
  );
}

const ENDINGS: Record<SimulationSummary["ended"], string> = {
  running: "Running",
  precision: "Reached its precision",
  budget: "Ran its full time",
  stopped: "Stopped",
};

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

function Progress({ run, isCheck }: { run: Run; isCheck: boolean }): ReactNode {
  const summary = run.results?.simulation;
  const unit = run.model.timeUnit ?? "time units";
  return (
    <div className="row spacer simulation-progress" data-testid="simulation-progress" data-ended={summary?.ended}>
      {run.isRunning && !isCheck && <progress aria-label="Simulation" value={run.fraction} />}
      {summary && (
        <span
          className="muted ellipsis"
          title={`${summary.replications} replications measured ${formatNumber(summary.time)} ${unit}, after ${formatNumber(summary.warmUp)} of warm-up. Seed ${summary.seed}.`}
        >
          {isCheck ? "Idle check" : ENDINGS[summary.ended]}
          {summary.precision < Infinity && ` · ±${formatNumber(summary.precision, 2)}%`} ·{" "}
          {compact.format(summary.requests)} requests
        </span>
      )}
    </div>
  );
}

function Options(): ReactNode {
  const { seed, precision, time } = useSimulation((state) => state.choices);
  const timeUnit = useEditor((state) => state.model.timeUnit);
  return (
    <>
      <Field label="Precision" hint="Stop when the 95% intervals of the main figures are this narrow" inline>
        <NumberInput
          label="Precision"
          value={precision}
          placeholder={time === undefined ? "1" : "any"}
          unit="%"
          range={POSITIVE}
          onCommit={(value) => choose({ precision: value })}
        />
      </Field>
      <Field label="Time" hint="Stop after this much model time in all, warm-up aside" inline>
        <NumberInput
          label="Time"
          value={time}
          placeholder="any"
          unit={timeUnit}
          range={POSITIVE}
          onCommit={(value) => choose({ time: value })}
        />
      </Field>
      <Field label="Seed" hint="The same seed gives the same results" inline>
        <NumberInput
          label="Seed"
          value={seed}
          placeholder="1"
          range={SEED}
          onCommit={(value) => choose({ seed: value })}
        />
      </Field>
    </>
  );
}

function Findings({ run, isCheck }: { run: Run; isCheck: boolean }): ReactNode {
  const view = useSimulation((state) => state.view);
  const isStale = useEditor((state) => !solvesAlike(state.model, run.model));
  // The chart is drawn in a task of its own, after the diagram and the tables have their new figures.
  const charted = useDeferredValue(run.results) ?? run.results;
  // The user asked for no precision of the idle check, and the bar says what it reached.
  const problems = (run.results?.diagnostics ?? run.diagnostics).filter(({ code }) => !isCheck || code !== "imprecise");
  return (
    <>
      {isStale && (
        <div className="results-standing">
          <Callout tone="warning">This simulation is of the model before your last changes.</Callout>
        </div>
      )}
      {problems.length > 0 && (
        <ProblemList diagnostics={problems} onPick={({ element }) => element && reveal(element)} />
      )}
      {run.results && charted ? (
        <div className={isStale ? "pane-body stale" : "pane-body"} aria-busy={charted !== run.results}>
          {view === "times" ? <ResponseTimes model={run.model} results={charted} /> : <AgainstSolver run={run} />}
        </div>
      ) : (
        run.isRunning && <Empty>Warming up…</Empty>
      )}
    </>
  );
}

/** Runs the simulator, and shows what only it can tell. Its means are on the diagram and in the results. */
export function Simulation(): ReactNode {
  const { run, check, checksWhenIdle, view } = useSimulation();
  const model = useEditor((state) => state.model);
  const isOwnBest = run && (run.isRunning || !check?.results || solvesAlike(run.model, model));
  const shown = isOwnBest ? run : check;
  return (
    <div className="pane simulation">
      <div className="pane-bar">
        {run?.isRunning ? (
          <Button icon={Square} onClick={stopSimulation}>
            Stop
          </Button>
        ) : (
          <Button variant="primary" icon={Play} disabled={model.tasks.length === 0} onClick={startSimulation}>
            Simulate
          </Button>
        )}
        <Options />
        <span className="spacer" />
        <span className="simulation-idle">
          <Checkbox label="Check the solver when idle" checked={checksWhenIdle} onChange={setChecksWhenIdle} />
        </span>
      </div>
      {shown ? (
        <>
          <div className="pane-bar">
            <Segmented
              label="View"
              value={view}
              options={[
                { value: "times", label: "Response times" },
                { value: "solver", label: "Against the solver" },
              ]}
              onChange={(value) => useSimulation.setState({ view: value })}
            />
            <Progress run={shown} isCheck={!isOwnBest} />
          </div>
          <Findings run={shown} isCheck={!isOwnBest} />
        </>
      ) : (
        <Empty>Simulation gives every result with its 95% interval, and percentiles of the response times.</Empty>
      )}
    </div>
  );
}
