import type { TraceEvent } from "../../engine/trace";
import { type Diagnostic, hasErrors } from "../../model/diagnostic";
import { simulatorLane } from "../simulation/lane";
import { crashOf } from "../simulation/run";
import { useSimulation } from "../simulation/store";
import { currentModel, solvesAlike, useEditor } from "../store";
import { AT_REST, FLIGHT_MS, type Flight, prefersStillness, useAnimation } from "./store";
import { Theatre } from "./theatre";

const STEPS_IN_CHUNK = 1500;
/** At a speed of 1. */
const REQUESTS_A_SECOND = 4;
/** So that a frame stays short, and the diagram readable, at any speed. */
const MOST_EVENTS_IN_FRAME = 4000;
const MOST_FLIGHTS = 60;
/** With reduced motion the picture changes only this often. */
const STILL_MS = 500;

const lane = simulatorLane();
const errorsOf = (diagnostics: readonly Diagnostic[]): Diagnostic[] => diagnostics.filter((one) => hasErrors([one]));

const flies = ({ kind, call, to }: TraceEvent): boolean =>
  kind === "aborted" || (call >= 0 && (kind === "sent" || kind === "refused")) || (kind === "replied" && Boolean(to));

/** One run of the simulator's trace, which is fetched ahead in chunks and played against the wall clock. */
class Playback {
  private events: TraceEvent[] = [];
  private next = 0;
  private fetching?: Promise<void>;
  /** Why no more will come. */
  private ending?: readonly Diagnostic[];
  /** Model time in a second at a speed of 1. */
  private pace = 1;
  private flown = 0;

  constructor(private readonly theatre: Theatre) {}

  async open(): Promise<void> {
    await this.fetch();
    const sent = this.events.filter(({ kind }) => kind === "sent");
    const [first, last] = [sent.at(0)?.time ?? 0, sent.at(-1)?.time ?? 0];
    this.pace = (REQUESTS_A_SECOND * (last - first)) / sent.length || 1;
  }

  /** Plays on for this many seconds of the wall clock. */
  play(seconds: number): void {
    const { time, speed } = useAnimation.getState();
    this.advance(time + seconds * speed * this.pace);
  }

  /** Plays the next instant at which anything happens. */
  async step(): Promise<void> {
    if (this.next === this.events.length) await this.fetch();
    if (playback === this) this.advance(this.events[this.next]?.time ?? useAnimation.getState().time);
  }

  private advance(until: number): void {
    const { events } = this;
    const state = useAnimation.getState();
    const leftAt = performance.now();
    const flights: Flight[] = state.flights.filter((flight) => leftAt - flight.leftAt < FLIGHT_MS);
    const from = this.next;
    const end = Math.min(events.length, from + MOST_EVENTS_IN_FRAME);
    for (; this.next < end && events[this.next].time <= until; this.next++) {
      const event = events[this.next];
      this.theatre.apply(event);
      // A request that is turned away flies only as far as its decision.
      const isTurnedAway = events[this.next + 1]?.kind === "refused";
      if (flies(event) && !isTurnedAway && flights.length < MOST_FLIGHTS)
        flights.push({ key: this.flown++, event, leftAt });
    }
    const played = events.slice(from, this.next);
    const last = played.at(-1)?.time;
    const isOver = this.next === events.length && this.ending !== undefined;
    useAnimation.setState({
      frame: state.frame + 1,
      time: this.next < end ? until : (last ?? state.time),
      flights,
      ...(last !== undefined && { latest: played.filter(({ time }) => time === last) }),
      ...(isOver && { isPlaying: false, problems: this.ending }),
    });
    if (events.length - this.next < MOST_EVENTS_IN_FRAME) this.fetch();
  }

  private fetch(): Promise<void> {
    if (this.ending) return Promise.resolve();
    this.fetching ??= lane
      .run((api) => api.continueTrace(STEPS_IN_CHUNK))
      .catch((error) => ({ events: [], ...crashOf(error) }))
      .then(({ events, diagnostics }) => {
        this.events = [...this.events.slice(this.next), ...events];
        this.next = 0;
        this.fetching = undefined;
        if (events.length === 0) this.ending = diagnostics;
      });
    return this.fetching;
  }
}

let playback: Playback | undefined;
let opening: Promise<void> | undefined;
let stopWatching: (() => void) | undefined;
let frameRequest = 0;

async function open(isWanted: () => boolean): Promise<void> {
  const seed = useSimulation.getState().choices.seed ?? 1;
  const { legend, diagnostics } = await lane
    .run((api) => api.beginTrace(currentModel(), seed))
    .catch((error) => ({ legend: undefined, ...crashOf(error) }));
  if (!isWanted()) return;
  if (!legend) {
    useAnimation.setState({ isPlaying: false, problems: errorsOf(diagnostics) });
    return;
  }
  const theatre = new Theatre(legend);
  const opened = new Playback(theatre);
  await opened.open();
  if (!isWanted()) return;
  playback = opened;
  useAnimation.setState({ theatre });
}

/** Starts the trace of the model as it stands, unless that is on. A change to the model starts it afresh. */
function ensureOpen(): Promise<void> {
  stopWatching ??= useEditor.subscribe((now, before) => {
    if (solvesAlike(now.model, before.model)) return;
    if (useAnimation.getState().isPlaying && now.opened === before.opened) restart();
    else close();
  });
  if (opening) return opening;
  const own: Promise<void> = open(() => opening === own);
  opening = own;
  return own;
}

export async function play(): Promise<void> {
  if (useAnimation.getState().problems.length > 0) close();
  useAnimation.setState({ isPlaying: true });
  await ensureOpen();
  let before = performance.now();
  const tick = (now: number): void => {
    if (!useAnimation.getState().isPlaying || !playback) return;
    if (now - before >= (prefersStillness() ? STILL_MS : 0)) {
      // A hidden tab gets no frames, and must not leap ahead when it is shown again.
      playback.play(Math.min(now - before, 2 * STILL_MS) / 1000);
      before = now;
    }
    frameRequest = requestAnimationFrame(tick);
  };
  cancelAnimationFrame(frameRequest);
  frameRequest = requestAnimationFrame(tick);
}

export function pause(): void {
  useAnimation.setState({ isPlaying: false });
}

export async function step(): Promise<void> {
  pause();
  await ensureOpen();
  await playback?.step();
}

/** Takes the animation off the diagram. */
export function close(): void {
  stopWatching?.();
  stopWatching = undefined;
  playback = undefined;
  opening = undefined;
  cancelAnimationFrame(frameRequest);
  useAnimation.setState({ ...AT_REST, isPlaying: false });
}

export function restart(): Promise<void> {
  const { isPlaying } = useAnimation.getState();
  close();
  return isPlaying ? play() : ensureOpen();
}
