import { type Diagnostic, ModelError } from "./diagnostic";
import { describeElement, type ElementRef } from "./element";
import { type Bindings, ExpressionError, evaluate } from "./expression";
import type { Value } from "./model";
import { FIELDS, type NumericField } from "./ranges";

interface Slot {
  readonly column: Float64Array;
  readonly row: number;
  readonly value: Value;
  readonly field: NumericField;
  readonly element: () => ElementRef;
  readonly convert?: (value: number) => number;
}

export interface ColumnSpec<Row> {
  readonly field: NumericField;
  readonly value: (row: Row) => Value | undefined;
  readonly element: (row: Row) => ElementRef;
  /** Stands where the Model has no value. */
  readonly otherwise: number | ((row: Row) => number);
  readonly convert?: (value: number) => number;
}

/** Makes the numeric columns of a Network, and remembers which cells depend on parameters. */
export class Columns {
  private readonly variable: Slot[] = [];
  private readonly faults: Diagnostic[] = [];

  make<Row>(rows: readonly Row[], { field, value, element, otherwise, convert }: ColumnSpec<Row>): Float64Array {
    const column = new Float64Array(rows.length);
    rows.forEach((source, row) => {
      const written = value(source);
      if (written === undefined) {
        column[row] = typeof otherwise === "number" ? otherwise : otherwise(source);
        return;
      }
      const slot = { column, row, value: written, field, element: () => element(source), convert };
      if (typeof written === "number") store(slot, {}, this.faults);
      else this.variable.push(slot);
    });
    return column;
  }

  /** Fills the cells that depend on parameters. Throws a ModelError with every number that is missing or out of range. */
  bind(bindings: Bindings): void {
    const faults = [...this.faults];
    for (const slot of this.variable) store(slot, bindings, faults);
    if (faults.length > 0) throw new ModelError(faults);
  }
}

function store(slot: Slot, bindings: Bindings, faults: Diagnostic[]): void {
  const { label, range } = FIELDS[slot.field];
  const fault = (code: string, rest: string): void => {
    const element = slot.element();
    const message = `The ${label} of ${describeElement(element)} ${rest}`;
    faults.push({ severity: "error", code, message, element, field: slot.field });
  };
  try {
    const number = evaluate(slot.value, bindings);
    slot.column[slot.row] = slot.convert ? slot.convert(number) : number;
    if (range.accepts(number)) return;
    const shown = typeof slot.value === "string" ? `${slot.value} = ${number}` : number;
    fault("out-of-range", `is ${shown}. It must be ${range.words}.`);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    fault("unbound-value", `has no number: ${error.message}. Give it a default value, or run the model's program.`);
  }
}
