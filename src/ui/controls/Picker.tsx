import { Command as List } from "cmdk";
import { Plus } from "lucide-react";
import { Popover } from "radix-ui";
import { type ReactNode, useState } from "react";
import { rank } from "../commands/rank";
import { Button } from "./Button";

export interface Pick {
  readonly label: string;
  readonly detail?: string;
  run(): void;
}

const MOST_SHOWN = 100;

function Choices({ label, picks, close }: { label: string; picks: readonly Pick[]; close(): void }): ReactNode {
  const [query, setQuery] = useState("");
  const matches = rank(picks, query, (pick) => [pick.label, pick.detail ?? ""]).slice(0, MOST_SHOWN);
  return (
    <List label={label} shouldFilter={false} loop>
      <span className="input">
        <List.Input value={query} onValueChange={setQuery} placeholder="Search" />
      </span>
      <List.List className="picker-list" label={label}>
        {matches.map((pick) => (
          <List.Item
            key={picks.indexOf(pick)}
            value={String(picks.indexOf(pick))}
            className="menu-item"
            onSelect={() => {
              close();
              pick.run();
            }}
          >
            <span className="ellipsis">{pick.label}</span>
            <kbd className="ellipsis">{pick.detail}</kbd>
          </List.Item>
        ))}
      </List.List>
      <List.Empty className="muted padded">Nothing to choose.</List.Empty>
    </List>
  );
}

/** A button that adds something, chosen from a list that can be searched. The list is made when it opens. */
export function Picker({ label, picks }: { label: string; picks(): readonly Pick[] }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Popover.Root open={open} onOpenChange={setOpen}>
      <Popover.Trigger asChild>
        <Button variant="quiet" icon={Plus}>
          {label}
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="menu picker" aria-label={label} align="start" sideOffset={4} collisionPadding={8}>
          {open && <Choices label={label} picks={picks()} close={() => setOpen(false)} />}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
