import type { ReactNode } from "react";
import { Empty } from "../controls";

export function Inspector(): ReactNode {
  return <Empty>Select an element to edit it.</Empty>;
}
