import type { ComponentType, ReactNode } from "react";
import { OnDemand } from "../app/OnDemand";
import { LinkActions } from "../markdown/Markdown";
import { actionOf } from "./links";
import { Manual } from "./Manual";
import { useGuide } from "./store";
import "./guide.css";

const loadLesson = async (): Promise<ComponentType> => (await import("../lessons/LessonPane")).LessonPane;

export function Guide(): ReactNode {
  const manual = useGuide((state) => state.manual);
  return (
    <LinkActions value={actionOf}>
      {manual ? <Manual place={manual} /> : <OnDemand name="The lesson" load={loadLesson} />}
    </LinkActions>
  );
}
