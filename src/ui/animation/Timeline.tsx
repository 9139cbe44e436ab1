import { memo, type ReactNode } from "react";
import type { TraceLegend } from "../../engine/trace";
import { formatNumber } from "../controls";
import { type Actor, type Doing, LONGEST_STORY, type Story } from "./theatre";

export const DOING_WORDS: Readonly<Record<Doing, string>> = {
  queued: "Queued",
  ready: "Waits for a core",
  working: "Working",
  blocked: "Blocked",
  thinking: "Pausing",
  sleeping: "Pausing",
};

const MANNERS: Partial<Record<Actor["via"], string>> = { async: "one-way", forward: "forwarded", abort: "abort path" };
const FATES = { lost: "lost", refused: "turned away", "timed-out": "timed out" };

function linesOf(actor: Actor, depth = 0): { actor: Actor; depth: number }[] {
  return [{ actor, depth }, ...actor.children.flatMap((child) => linesOf(child, depth + 1))];
}

function nameOf({ via, entry, activity }: Actor, { entries, activities }: TraceLegend): string {
  const work = via === "branch" ? activities[activity] : undefined;
  return work?.kind === "activity" ? work.name : entries[entry].name;
}

interface TimelineProps {
  story: Story;
  legend: TraceLegend;
  timeUnit?: string;
}

/** One request and all that it caused, each on a line of its own, with its waits, its work and its reply. */
export const Timeline = memo(function Timeline({ story, legend, timeUnit = "" }: TimelineProps): ReactNode {
  const { first, began, ended = began } = story;
  if (!first) return null;
  const percent = (time: number): string => `${(100 * time) / (ended - began || 1)}%`;
  const timeText = (time: number): string => `${formatNumber(time, 3)} ${timeUnit}`.trim();
  return (
    <div className="timeline" data-testid="timeline">
      {linesOf(first).map(({ actor, depth }) => (
        <div key={actor.id} className="timeline-line">
          <span className="ellipsis" style={{ paddingLeft: 10 * Math.min(depth, 8) }}>
            {nameOf(actor, legend)} <span className="muted">{actor.fate ? FATES[actor.fate] : MANNERS[actor.via]}</span>
          </span>
          <span className="timeline-track">
            {actor.spans.map(({ doing, from, to = ended }) => (
              <span
                key={`${doing} ${from}`}
                data-doing={doing}
                title={`${DOING_WORDS[doing]} for ${timeText(to - from)}`}
                style={{ left: percent(from - began), width: percent(to - from) }}
              />
            ))}
            {actor.repliedAt !== undefined && actor.via !== "async" && (
              <span
                className="timeline-reply"
                title={`Replies after ${timeText(actor.repliedAt - actor.spans[0]?.from)}`}
                style={{ left: percent(actor.repliedAt - began) }}
              />
            )}
          </span>
        </div>
      ))}
      <div className="timeline-line muted">
        <span>{story.length >= LONGEST_STORY && "Too long to show in full"}</span>
        <span className="timeline-axis">
          <span>0</span>
          <span>{timeText(ended - began)}</span>
        </span>
      </div>
    </div>
  );
});
