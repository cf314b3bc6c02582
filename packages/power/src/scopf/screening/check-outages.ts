import type { Contingency } from "../../grid/grid.ts";
import { loadByBus, shedLoads } from "../../grid/loads.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { ContingencyState } from "../model/add-contingency.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { readShedding, type Shed } from "../model/shedding.ts";
import { findViolations, type Violation } from "./find-violations.ts";
import { flowOutages } from "./flow-outages.ts";
import { settleOutages } from "./settle-outages.ts";

/** What one outage's power flow shows. */
export interface OutageCheck {
  readonly contingency: Contingency;
  /** Whether there is a power flow, if need be with load shed. Without one there are no violations. */
  readonly hasSteadyState: boolean;
  /** Whether there is none unless load is shed. */
  readonly collapses: boolean;
  /** Worst first. */
  readonly violations: readonly Violation[];
  /** The load that the outage cuts off, and that which is shed after it. */
  readonly shed: readonly Shed[];
}

export interface CheckOptions {
  /** Whether load is shed where there is no power flow without. By default, only in a best effort. */
  readonly sheds?: boolean | undefined;
  /** The states that were in the model at the solution, whose shedding is tried first. */
  readonly states?: readonly ContingencyState[] | undefined;
  /** As in the solve options. */
  readonly threads?: number | undefined;
  /** Asked every few milliseconds. */
  readonly shouldStop?: (() => boolean) | undefined;
  /** An outage counts as violated if it breaks a limit or collapses. */
  readonly onProgress?: ((counts: { checked: number; violated: number; total: number }) => void) | undefined;
}

/** In milliseconds: how long signals and timers may have to wait. */
const LONGEST_TURN = 50;

/** Runs the power flow of each contingency from a solution's dispatch. Gives them in order, or nothing if it is stopped. */
export async function checkOutages(
  scopf: GrowingScopf,
  result: Solved,
  contingencies: Iterable<Contingency>,
  options: CheckOptions = {},
): Promise<OutageCheck[] | undefined> {
  const { base, softBase, enforceLimits } = scopf.settings;
  const { sheds = softBase !== undefined, states = [] } = options;
  const [settle, flowOf] = [settleOutages(scopf.settings, result), flowOutages(scopf.settings, result)];
  const before = readShedding(softBase?.shedding ?? [], result, base.topology.baseMva);
  const served = loadByBus(shedLoads(base.topology.loads, before));
  const list = [...contingencies];
  const checks: OutageCheck[] = [];
  let violated = 0;
  let turnStarted = performance.now();
  for (const contingency of list) {
    if (performance.now() - turnStarted > LONGEST_TURN) {
      await new Promise((resolve) => setTimeout(resolve));
      turnStarted = performance.now();
    }
    if (options.shouldStop?.()) return undefined;
    const outage = scopf.outageOf(contingency);
    const state = states.find((other) => other.contingency === contingency);
    const { flow, shed } = sheds ? settle(outage, state) : { flow: flowOf(outage), shed: new Map() };
    const cutOff = outage.cutOff.map(({ number }) => [number, served.get(number) ?? 0]);
    const violations = flow ? findViolations(outage, flow, enforceLimits) : [];
    const collapses = !flow || shed.size > 0;
    if (collapses || violations.length > 0) violated++;
    checks.push({
      contingency,
      hasSteadyState: flow !== undefined,
      collapses,
      violations,
      shed: [...cutOff, ...shed].flatMap(([bus, mw]) =>
        mw > 0 ? { contingency: contingency.name, bus, mw } : [],
      ),
    });
    options.onProgress?.({ checked: checks.length, violated, total: list.length });
  }
  return checks;
}
