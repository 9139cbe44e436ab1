import { DropdownMenu } from "radix-ui";
import type { ReactElement, ReactNode } from "react";

export interface MenuItem {
  readonly label: string;
  readonly disabled?: boolean;
  run(): unknown;
}

/** A menu that drops from its child, which is a button. */
export function Menu({ items, children }: { items: readonly MenuItem[]; children: ReactElement }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="end" sideOffset={4} collisionPadding={8}>
          {items.map(({ label, disabled, run }) => (
            <DropdownMenu.Item key={label} className="menu-item" disabled={disabled} onSelect={() => run()}>
              {label}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
