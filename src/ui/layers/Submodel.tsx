import type { ReactNode } from "react";
import type { LayerStep } from "../../engine/layers";
import { formatNumber } from "../controls";
import { reveal } from "../store";

const WIDTH = 400;
const ROW = 40;
const MOST_ROWS = 12;
/** Where clients and queues stand. */
const CLIENT = 118;
const QUEUE = 182;
const SERVER = QUEUE + 36;

const short = (name: string, letters: number): string =>
  name.length > letters ? `${name.slice(0, letters - 1)}…` : name;
const number = (value: number): string => formatNumber(value, 3);
const count = (value: number): string =>
  value < 1000 || value === Infinity ? number(value) : `${number(value / 1000)}k`;

function Client({
  client: { name, population, thinkTime, arrivalRate },
  y,
}: {
  client: LayerStep["clients"][number];
  y: number;
}): ReactNode {
  return (
    <g transform={`translate(${CLIENT} ${y})`}>
      <title>
        {arrivalRate === undefined
          ? `${name}: ${population} customers, each away for ${number(thinkTime)} in a cycle`
          : `${name}: open, at rate ${number(arrivalRate)}`}
      </title>
      <rect className="client" x={-15} y={-11} width={30} height={22} rx={arrivalRate === undefined ? 11 : 3} />
      <text className="count">{count(population)}</text>
      <text x={-21} y={-3} textAnchor="end">
        {short(name, 14)}
      </text>
      <text x={-21} y={11} textAnchor="end" className="given">
        {arrivalRate === undefined ? `think ${number(thinkTime)}` : `rate ${number(arrivalRate)}`}
      </text>
    </g>
  );
}

function Server({ server, y }: { server: LayerStep["servers"][number]; y: number }): ReactNode {
  const { kind, name, servers, service, wait, busy, discipline } = server;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a shortcut for the pointer; the outline serves the keyboard.
    <g transform={`translate(${SERVER} ${y})`} className="station" onClick={() => reveal({ kind, name })}>
      <title>{`${kind} ${name}: ${discipline}, ${number(busy)} of ${number(servers)} busy`}</title>
      {servers < Infinity && <path className="queue" d={`M${QUEUE - SERVER} -8h23v16h-23M-19 -8v16M-25 -8v16`} />}
      <circle className={kind} r={13} />
      <text className="count">{count(servers)}</text>
      <text x={19} y={-3}>
        {short(name, 23)}
      </text>
      <text x={19} y={11} className="given">
        service {number(service)}
        <tspan className="found" dx={7}>
          wait {number(wait)}
        </tspan>
      </text>
    </g>
  );
}

/** A layer as its queueing network: clients on the left, and the queues that they visit on the right. */
export function Submodel({ step, label }: { step: LayerStep; label: string }): ReactNode {
  const [clients, servers] = [step.clients.slice(0, MOST_ROWS), step.servers.slice(0, MOST_ROWS)];
  const height = ROW * Math.max(clients.length, servers.length);
  const place = (row: number, rows: number): number => height / 2 + ROW * (row - (rows - 1) / 2);
  const routes = servers.flatMap((server, m) =>
    server.clients
      .filter((k) => k < clients.length)
      .map((k) => {
        const [from, to, middle] = [place(k, clients.length), place(m, servers.length), (CLIENT + 15 + QUEUE) / 2];
        return `M${CLIENT + 15} ${from}C${middle} ${from} ${middle} ${to} ${QUEUE} ${to}H${server.servers < Infinity ? QUEUE + 6 : SERVER - 13}`;
      }),
  );
  const hidden = step.clients.length + step.servers.length - clients.length - servers.length;
  return (
    <>
      <svg
        className="submodel"
        viewBox={`0 0 ${WIDTH} ${height}`}
        role="img"
        aria-label={`${label}: ${clients.map(({ name }) => name).join(", ")} visit ${servers.map(({ name }) => name).join(", ")}`}
      >
        <path className="route" d={routes.join("")} />
        {clients.map((client, k) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: names can repeat, and the order is fixed.
          <Client key={k} client={client} y={place(k, clients.length)} />
        ))}
        {servers.map((server, m) => (
          <Server key={`${server.kind} ${server.name}`} server={server} y={place(m, servers.length)} />
        ))}
      </svg>
      {hidden > 0 && <p className="muted">and {hidden} more clients and servers</p>}
    </>
  );
}
