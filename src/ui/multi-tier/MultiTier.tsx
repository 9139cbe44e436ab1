import { Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { ModelError } from "../../model/diagnostic";
import { QUEUE_LIMIT_METHODS } from "../../model/methods";
import type { Model } from "../../model/model";
import {
  MULTI_TIER_RANGES,
  type MultiTierSystem,
  multiTierModel,
  type Tier,
  workingThreads,
} from "../../model/multi-tier";
import { POSITIVE, type Range } from "../../model/ranges";
import { Button, Callout, Dialog, Field, IconButton, NumberInput, Select, TextInput } from "../controls";
import { openModel } from "../documents/open";
import { closeDialog } from "../store";
import "./multi-tier.css";

type System = Required<MultiTierSystem>;
type Setting = keyof typeof MULTI_TIER_RANGES;

const EXAMPLE: System = {
  tiers: [
    { name: "Web", serviceTime: 0.004, visits: 3 },
    { name: "Logic", serviceTime: 0.008, visits: 2 },
    { name: "Database", serviceTime: 0.005, visits: 4 },
  ],
  sessions: 400,
  thinkTime: 5,
  dropDelay: 1,
  requestQueueLimit: 5000,
  appRequestQueueLimit: 100,
  maxWorkerThreads: 20,
  maxIOThreads: 20,
  minFreeThreads: 8,
  cpus: 1,
};

const WORKLOAD: Partial<Record<Setting, string>> = {
  sessions: "Sessions",
  thinkTime: "Think time",
  dropDelay: "Drop delay",
  cpus: "CPUs",
};
const ASP_NET: readonly Setting[] = [
  "requestQueueLimit",
  "appRequestQueueLimit",
  "maxWorkerThreads",
  "maxIOThreads",
  "minFreeThreads",
];
const METHODS = [
  { value: "auto", label: "Layered" },
  ...Object.entries(QUEUE_LIMIT_METHODS).map(([value, label]) => ({ value, label })),
];

function build(system: System, method: string): { model?: Model; fault?: string } {
  try {
    const pragmas = method === "auto" ? [] : [{ name: "method", value: method }];
    return { model: { ...multiTierModel(system), timeUnit: "s", pragmas } };
  } catch (error) {
    if (error instanceof ModelError) return { fault: error.message };
    throw error;
  }
}

/** An emptied field keeps its number. */
function Amount(props: {
  label: string;
  value: number;
  range: Range;
  unit?: string;
  onCommit(value: number): void;
}): ReactNode {
  return <NumberInput {...props} onCommit={(value) => props.onCommit(value ?? props.value)} />;
}

function Tiers({ tiers, onChange }: { tiers: readonly Tier[]; onChange(tiers: readonly Tier[]): void }): ReactNode {
  const change = (at: number, patch: Partial<Tier>): void => onChange(tiers.with(at, { ...tiers[at], ...patch }));
  const add = (): void => onChange([...tiers, { name: `Tier${tiers.length + 1}`, serviceTime: 0.005, visits: 1 }]);
  return (
    <div className="tiers">
      <span className="muted">Tier</span>
      <span className="muted">Service time of a visit</span>
      <span className="muted">Visits in a request</span>
      <span />
      {[...tiers.keys()].map((at) => {
        const { name, serviceTime, visits } = tiers[at];
        return (
          <div key={at} className="tier">
            <TextInput
              label={`Name of tier ${at + 1}`}
              value={name}
              onCommit={(text) => change(at, { name: text.trim() })}
            />
            <Amount
              label={`Service time of tier ${at + 1}`}
              unit="s"
              value={serviceTime}
              range={POSITIVE}
              onCommit={(value) => change(at, { serviceTime: value })}
            />
            <Amount
              label={`Visits to tier ${at + 1}`}
              value={visits}
              range={POSITIVE}
              onCommit={(value) => change(at, { visits: value })}
            />
            <IconButton
              label={`Remove tier ${at + 1}`}
              icon={X}
              disabled={tiers.length === 1}
              onClick={() => onChange(tiers.toSpliced(at, 1))}
            />
          </div>
        );
      })}
      <Button variant="quiet" icon={Plus} onClick={add}>
        Add a tier
      </Button>
    </div>
  );
}

/** Builds a web system with the queue limits of ASP.NET, as a new model. */
export function MultiTier(): ReactNode {
  const [system, setSystem] = useState(EXAMPLE);
  const [method, setMethod] = useState("auto");
  const { model, fault } = build(system, method);
  const setting = (name: Setting): ReactNode => {
    const label = WORKLOAD[name] ?? name;
    const unit = name === "thinkTime" || name === "dropDelay" ? "s" : undefined;
    return (
      <Field key={name} label={label}>
        <Amount
          label={label}
          unit={unit}
          value={system[name]}
          range={MULTI_TIER_RANGES[name]}
          onCommit={(value) => setSystem({ ...system, [name]: value })}
        />
      </Field>
    );
  };
  const create = (): void => {
    closeDialog();
    if (model) openModel(model);
  };
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" disabled={!model} onClick={create}>
        Create
      </Button>
    </>
  );
  return (
    <Dialog title="New multi-tier model" width={600} actions={actions}>
      <div className="multi-tier stack">
        <Tiers tiers={system.tiers} onChange={(tiers) => setSystem({ ...system, tiers })} />
        <div className="settings">
          <div className="stack">
            {(Object.keys(WORKLOAD) as Setting[]).map(setting)}
            <Field label="Method">
              <Select label="Method" value={method} options={METHODS} onChange={setMethod} />
            </Field>
          </div>
          <div className="stack asp-net">{ASP_NET.map(setting)}</div>
        </div>
        {fault ? (
          <Callout tone="error">{fault}</Callout>
        ) : (
          <p className="muted">
            Up to {workingThreads(system)} requests run at once. A request is dropped when {system.appRequestQueueLimit}{" "}
            others wait for a thread, or {system.requestQueueLimit} are in the server.
          </p>
        )}
      </div>
    </Dialog>
  );
}
