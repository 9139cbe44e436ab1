import { ArrowDown, ArrowUp } from "lucide-react";
import { memo, type ReactNode, useState } from "react";
import { formatNumber } from "./format";
import { useGrowingList } from "./growing-list";

export interface Column<Row> {
  readonly label: string;
  readonly unit?: string;
  /** Explains the column on hover. */
  readonly hint?: string;
  /** What is sorted, and shown unless there is a `render`. Columns of numbers stand to the right. */
  value(row: Row): string | number | undefined;
  render?(row: Row): ReactNode;
}

interface TableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  onRowClick?(row: Row): void;
  isSelected?(row: Row): boolean;
}

/** A row has many cells, and a change to any lays all rows out again. */
const ROWS_AT_ONCE = 24;

const collator = new Intl.Collator(undefined, { numeric: true });

function compare(one: string | number | undefined, other: string | number | undefined, sign: number): number {
  if (one === undefined || other === undefined) return Number(one === undefined) - Number(other === undefined);
  if (typeof one === "number" && typeof other === "number") return sign * (Number(one > other) - Number(one < other));
  return sign * collator.compare(String(one), String(other));
}

function cellOf<Row>(column: Column<Row>, row: Row): ReactNode {
  if (column.render) return column.render(row);
  const value = column.value(row);
  return typeof value === "number" ? formatNumber(value) : value;
}

interface CellsProps<Row> {
  row: Row;
  columns: readonly Column<Row>[];
  isNumeric: readonly boolean[];
  isButton: boolean;
}

function Cells<Row>({ row, columns, isNumeric, isButton }: CellsProps<Row>): ReactNode {
  return columns.map((column, at) => (
    <td key={column.label} className={isNumeric[at] ? "number" : undefined}>
      {at === 0 && isButton ? <button type="button">{cellOf(column, row)}</button> : cellOf(column, row)}
    </td>
  ));
}

/** A change of selection must not draw every cell again. */
const StillCells = memo(
  Cells,
  (one, other) =>
    one.row === other.row &&
    one.columns === other.columns &&
    one.isButton === other.isButton &&
    one.isNumeric.every((numeric, at) => numeric === other.isNumeric[at]),
) as typeof Cells;

/** A sortable table, for a parent that scrolls. Long tables grow as they are scrolled. */
export function Table<Row>({ label, columns, rows, onRowClick, isSelected }: TableProps<Row>): ReactNode {
  const [sort, setSort] = useState<{ label: string; sign: number }>();
  const by = columns.find((column) => column.label === sort?.label);
  const numbered = rows.map((row, key) => ({ row, key }));
  if (by && sort) numbered.sort((one, other) => compare(by.value(one.row), by.value(other.row), sort.sign));
  const [visible, more] = useGrowingList(numbered, { batch: ROWS_AT_ONCE });
  const isNumeric = columns.map((column) => rows.some((row) => typeof column.value(row) === "number"));
  const cycle = (at: number): void => {
    const first = isNumeric[at] ? -1 : 1;
    if (by !== columns[at]) setSort({ label: columns[at].label, sign: first });
    else setSort(sort?.sign === first ? { ...sort, sign: -first } : undefined);
  };
  const ascending = sort?.sign === 1;
  return (
    <>
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th
                key={column.label}
                scope="col"
                className={isNumeric[at] ? "number" : undefined}
                aria-sort={column === by ? (ascending ? "ascending" : "descending") : undefined}
              >
                <button type="button" title={column.hint} onClick={() => cycle(at)}>
                  {column.label}
                  {column.unit && <span className="table-unit">{column.unit}</span>}
                  {column === by && (ascending ? <ArrowUp aria-hidden /> : <ArrowDown aria-hidden />)}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {visible.map(({ row, key }) => (
            <tr
              key={key}
              data-selected={isSelected?.(row) || undefined}
              onClick={onRowClick && (() => onRowClick(row))}
            >
              <StillCells row={row} columns={columns} isNumeric={isNumeric} isButton={onRowClick !== undefined} />
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}
