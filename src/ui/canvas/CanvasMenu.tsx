import { Check, ChevronRight } from "lucide-react";
import { ContextMenu } from "radix-ui";
import { Fragment, type ReactElement, type ReactNode, type RefObject, useRef, useState } from "react";
import type { Point } from "../../diagram/geometry";
import { currentModel } from "../store";
import { type Item, menuSections } from "./menu-items";
import { currentSelection } from "./state";

function Items({ items, choose }: { items: readonly Item[]; choose(item: Item): void }): ReactNode {
  return items.map((item, at) => {
    const key = `${at} ${item.label}`;
    const label = <span className="ellipsis">{item.label}</span>;
    if (item.items) {
      return (
        <ContextMenu.Sub key={key}>
          <ContextMenu.SubTrigger className="menu-item">
            {label}
            <ChevronRight aria-hidden className="trailing" />
          </ContextMenu.SubTrigger>
          <ContextMenu.Portal>
            <ContextMenu.SubContent className="menu canvas-menu" collisionPadding={8}>
              <Items items={item.items} choose={choose} />
            </ContextMenu.SubContent>
          </ContextMenu.Portal>
        </ContextMenu.Sub>
      );
    }
    if (item.checked !== undefined) {
      return (
        <ContextMenu.CheckboxItem key={key} className="menu-item" checked={item.checked} onSelect={() => choose(item)}>
          {label}
          {item.checked && <Check aria-hidden className="trailing" />}
        </ContextMenu.CheckboxItem>
      );
    }
    return (
      <ContextMenu.Item key={key} className="menu-item" onSelect={() => choose(item)}>
        {label}
        {item.keys && <kbd aria-hidden>{item.keys}</kbd>}
      </ContextMenu.Item>
    );
  });
}

function Sections({ at, choose }: { at: Point; choose(item: Item): void }): ReactNode {
  const [sections] = useState(() => menuSections(currentModel(), currentSelection(), at));
  return sections.map((items, index) => (
    <Fragment key={items[0].label}>
      {index > 0 && <ContextMenu.Separator className="menu-separator" />}
      <Items items={items} choose={choose} />
    </Fragment>
  ));
}

/** The menu that a right click or a long press opens on its child, for the selection or for the place `at`. */
export function CanvasMenu({ at, children }: { at: RefObject<Point>; children: ReactElement }): ReactNode {
  const [opened, setOpened] = useState({ count: 0, at: at.current });
  const chosen = useRef<Item>(undefined);
  // An item runs once the menu has given the focus back, since it may open a field that needs it.
  const runChosen = (event: Event): void => {
    const item = chosen.current;
    chosen.current = undefined;
    if (!item) return;
    event.preventDefault();
    document.querySelector<HTMLElement>(".canvas")?.focus();
    item.run?.();
  };
  return (
    <ContextMenu.Root
      modal={false}
      onOpenChange={(open) => open && setOpened(({ count }) => ({ count: count + 1, at: at.current }))}
    >
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content
          className="menu canvas-menu"
          aria-label="Diagram"
          collisionPadding={8}
          onCloseAutoFocus={runChosen}
        >
          <Sections
            key={opened.count}
            at={opened.at}
            choose={(item) => {
              chosen.current = item;
            }}
          />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}

/** Opens the menu from a button or a key, at a point of the window. */
export function openMenuAt(target: Element, { x, y }: Point): void {
  target.dispatchEvent(new MouseEvent("contextmenu", { bubbles: true, cancelable: true, clientX: x, clientY: y }));
}
