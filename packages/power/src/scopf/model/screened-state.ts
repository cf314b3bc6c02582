import {
  add,
  type Constraint,
  type Expression,
  type Model,
  mul,
  type Parameter,
  type Result,
  sum,
  type Variable,
} from "@nadir/model";
import type { Solved } from "../../opf/results/solved.ts";
import { flowsAt } from "../../opf/state/flows-at.ts";
import type { Outage } from "../outages/outage.ts";
import { TOLERANCE } from "../screening/find-violations.ts";
import { type OperatingPoint, type OutageFlow, startAfterOutage } from "../screening/operating-point.ts";
import type { Settlement } from "../screening/settle-outages.ts";
import { addContingency, type ContingencySettings, type ContingencyState } from "./add-contingency.ts";
import { addSoftLimits, type SoftLimit } from "./add-soft-limits.ts";
import { modeIn, setMode } from "./control.ts";
import { type Part, saveBounds, switchOff } from "./save-bounds.ts";
import { allowShedding } from "./shedding.ts";
import { COLLAPSED_VOLTAGE } from "./soft-base.ts";
import { LimitWatch } from "./watch-limits.ts";

/** What the states of one model share. */
export interface Surroundings {
  readonly model: Model;
  readonly settings: ContingencySettings;
  /** The price of slack on the units' limits, in $/h per per-unit. */
  readonly unitPrice: Parameter;
  /** The duals with which variables that are new to the next solve start: their slopes in the objective. */
  readonly slopes: Map<Variable, number>;
}

/** A state that enters the model between solves, gains limits as it needs them, and may leave again. */
export class ScreenedState {
  readonly state: ContingencyState;
  readonly watch: LimitWatch;
  /** Whether its controls are fixed in the modes of a power flow. Until then they follow, with soft limits on the units. */
  isSaturated = false;
  readonly #surroundings: Surroundings;
  readonly #unsaturate: () => void;
  #variables: Variable[] = [];
  #rows: Constraint[] = [];
  #unitLimits: (Part & { revive(): void }) | undefined;
  #revive: (() => void) | undefined;

  constructor(surroundings: Surroundings, outage: Outage) {
    const { model, settings } = surroundings;
    this.#surroundings = surroundings;
    this.state = this.#own(() => addContingency(model, outage, settings));
    model.block(this.#variables);
    this.watch = new LimitWatch(this.state, settings.enforceLimits);
    const { shedding, controls } = this.state;
    this.#charge(
      settings.sheddingPrice,
      shedding.map(({ shed }) => shed),
    );
    this.#unsaturate = saveBounds(
      controls.flatMap(({ error, outputs }) => [error, ...outputs.map(({ variable }) => variable)]),
    );
  }

  pointAt(result: Solved): OperatingPoint {
    const { topology, voltages, units } = this.state;
    const [magnitudes, angles] = [result.value(voltages.magnitudes), result.value(voltages.angles)];
    return {
      magnitudes,
      angles,
      units: units.map(({ active, reactive }) => ({
        active: result.value(active),
        reactive: result.value(reactive),
      })),
      branches: flowsAt(topology, magnitudes, angles),
    };
  }

  /** A solution has no values for a state that was built later, and zeros for one that had left. */
  wasIn(result: Solved): boolean {
    const [magnitude] = this.state.voltages.magnitudes;
    return (
      magnitude.index < ((result as Partial<Result>).x?.length ?? Infinity) && result.value(magnitude) !== 0
    );
  }

  /** Whether a control that should saturate takes a unit past its limits instead. */
  isOverdrawn(result: Solved): boolean {
    const isPast = (value: number, min: number, max: number) =>
      Math.max(min - value, value - max) > TOLERANCE;
    return (
      !this.isSaturated &&
      this.state.controls.some(({ outputs }) =>
        outputs.some(({ variable, min, max }) => isPast(result.value(variable), min, max)),
      )
    );
  }

  /** Starts at a point, which is the outage's power flow if it has one. Load may be shed only if that needed it. */
  startAt(point: OperatingPoint, { flow, shed }: Settlement): void {
    const { settings, slopes } = this.#surroundings;
    const { shedding, voltages, topology } = this.state;
    // A compact state's flows follow from its voltages.
    startAfterOutage(settings.isCompact ? { ...this.state, branches: [] } : this.state, point);
    this.watchNear(point);
    if (!settings.softBase) return;
    allowShedding(shedding, shed.size > 0);
    for (const { bus, shed: variable } of shedding) {
      variable.start = flow ? (shed.get(bus) ?? 0) / topology.baseMva : 0;
      slopes.set(variable, settings.sheddingPrice);
    }
    for (const magnitude of voltages.magnitudes)
      magnitude.lower = Math.min(COLLAPSED_VOLTAGE, magnitude.start);
  }

  watchNear(point: OperatingPoint): void {
    const { model, settings } = this.#surroundings;
    const added = this.#own(() => this.watch.addNear(model, point));
    if (!settings.softBase) for (const { kind, slack } of added) if (kind === "angle") slack.upper = 0;
    this.#price(added, settings.slackPrice);
  }

  /** While units respond in proportion, nothing else keeps them within their limits. */
  limitUnits(): void {
    const { model, settings } = this.#surroundings;
    if (this.#unitLimits || !(settings.enforceLimits || settings.saturates)) return;
    const [firstVariable, firstRow] = [this.#variables.length, this.#rows.length];
    this.#price(
      this.#own(() => addSoftLimits(model, this.state, ["active-power", "reactive-power"])),
      this.#surroundings.unitPrice,
    );
    const [variables, rows] = [this.#variables.slice(firstVariable), this.#rows.slice(firstRow)];
    this.#unitLimits = { variables, rows, revive: saveBounds([...variables, ...rows]) };
  }

  /** A state that comes back responds in proportion, as a new one does. Its shunts start where the base state's do. */
  resetControls(): void {
    const starts = new Map(
      this.#surroundings.settings.base.shunts.map(({ shunt, susceptance }) => [shunt, susceptance.start]),
    );
    for (const { shunt, susceptance } of this.state.shunts) susceptance.start = starts.get(shunt) as number;
    this.#unsaturate();
    this.#unitLimits?.revive();
    this.isSaturated = false;
  }

  /** Fixes each control in the mode that it has in a power flow. Counts those that saturate. */
  saturateAs(flow: OutageFlow): number {
    const { controls } = this.state;
    this.isSaturated = true;
    // The modes' bounds hold the units now.
    if (this.#unitLimits) switchOff(this.#unitLimits);
    const modes = controls.map((control) => modeIn(control, flow));
    for (const [index, mode] of modes.entries()) setMode(controls[index], mode);
    return modes.filter((mode) => mode !== "following").length;
  }

  leave(): void {
    this.#revive ??= saveBounds([...this.#variables, ...this.#rows]);
    switchOff({ variables: this.#variables, rows: this.#rows });
  }

  enter(): void {
    this.#revive?.();
    this.#revive = undefined;
  }

  /** Gives a function that brings back the present modes, once the state is in the model. */
  save(): () => void {
    const { isSaturated } = this;
    const restoreBounds = saveBounds([...this.#variables, ...this.#rows]);
    return () => {
      this.isSaturated = isSaturated;
      restoreBounds();
    };
  }

  #own<Built>(build: () => Built): Built {
    const { model } = this.#surroundings;
    const [firstVariable, firstRow] = [model.allVariables.length, model.allConstraints.length];
    const built = build();
    this.#variables = this.#variables.concat(model.allVariables.slice(firstVariable));
    this.#rows = this.#rows.concat(model.allConstraints.slice(firstRow));
    return built;
  }

  #price(limits: readonly SoftLimit[], price: number | Parameter): void {
    const { slopes } = this.#surroundings;
    for (const limit of limits) {
      this.state.softLimits.push(limit);
      slopes.set(limit.slack, typeof price === "number" ? price : price.value);
    }
    this.#charge(
      price,
      limits.map(({ slack }) => slack),
    );
  }

  #charge(price: number | Parameter, terms: readonly Expression[]): void {
    const { model } = this.#surroundings;
    if (terms.length > 0) model.minimize(add(model.objective, mul(price, sum(terms))));
  }
}
