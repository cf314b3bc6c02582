import type { Register } from "../functions/function-table.ts";
import type { ElementList } from "./element-collector.ts";
import { generateLoop } from "./generate-loop.ts";
import { interpretLoop } from "./interpret-loop.ts";
import { type Binding, extractRoutine, type Loop, type Routine } from "./routine.ts";
import { Shape } from "./shape.ts";

/** "auto" interprets a shape until it has run often enough to repay generating its code. */
export type Mode = "auto" | "compiled" | "interpreted";

const RUNS_BEFORE_GENERATING: Record<Mode, number> = { auto: 2000, compiled: 0, interpreted: Infinity };

/** One order of derivative of a group: which slots each entry is taken by, and the loop that adds them up. */
export interface GroupDerivatives {
  readonly rowSlots: readonly number[];
  /** Empty for a gradient. */
  readonly columnSlots: readonly number[];
  /** `targets` gives the place in the sums of each entry of each element. */
  bind(targets: Int32Array): Loop;
}

/** All elements of one shape. At a point, its loops must run in the order value, gradient, Hessian. */
export class ElementGroup {
  readonly owners: Int32Array;
  readonly slots: Int32Array;
  readonly slotCount: number;
  readonly addValues: Loop;
  readonly gradient: GroupDerivatives;
  private readonly shape: Shape;
  private readonly mode: Mode;
  private readonly cached = new Map<Register, number>();
  private readonly cache: Float64Array;

  constructor(list: ElementList, mode: Mode) {
    this.owners = list.owners.view();
    this.slots = list.slots.view();
    this.mode = mode;
    this.shape = new Shape(list.tokens);
    this.slotCount = this.shape.slotCount;
    const { formula, value } = this.shape;
    const entries = this.shape.gradient();
    const valueRoutine = extractRoutine(formula, [value], this.cached, true);
    const gradientRoutine = extractRoutine(formula, [...entries.values()], this.cached, true);
    this.cache = new Float64Array(this.cached.size * this.owners.length);
    this.addValues = this.loop(valueRoutine, this.owners, false);
    this.gradient = {
      rowSlots: [...entries.keys()],
      columnSlots: [],
      bind: (targets) => this.loop(gradientRoutine, targets, false),
    };
  }

  hessian(): GroupDerivatives {
    const entries = this.shape.hessian();
    const routine = extractRoutine(this.shape.formula, [...entries.values()], this.cached, false);
    return {
      rowSlots: Array.from(entries.keys(), (key) => Math.floor(key / this.slotCount)),
      columnSlots: Array.from(entries.keys(), (key) => key % this.slotCount),
      bind: (targets) => this.loop(routine, targets, true),
    };
  }

  private loop(routine: Routine, targets: Int32Array, weighted: boolean): Loop {
    const { slotCount, slots, cache, owners } = this;
    const binding: Binding = {
      slotCount,
      cacheCount: this.cached.size,
      slots,
      cache,
      owners,
      targets,
      weighted,
    };
    let runsLeft = RUNS_BEFORE_GENERATING[this.mode];
    let current: Loop | undefined;
    return (from, to, values, sums, weights) => {
      runsLeft -= to - from;
      if (runsLeft < 0) {
        current = generateLoop(routine, binding) ?? current;
        runsLeft = Infinity;
      }
      current ??= interpretLoop(routine, binding);
      current(from, to, values, sums, weights);
    };
  }
}
