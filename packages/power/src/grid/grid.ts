/**
 * A power grid as plain data, whatever file it came from.
 * Powers are in MW, Mvar and MVA, angles in radians, and impedances and admittances in per unit on `baseMva`.
 * Parts refer to buses by number. Parts that are out of service are kept.
 */
export interface Grid {
  readonly name: string;
  readonly baseMva: number;
  /** Nominal frequency in Hz. */
  readonly frequency: number;
  readonly buses: readonly Bus[];
  readonly loads: readonly Load[];
  readonly shunts: readonly Shunt[];
  readonly generators: readonly Generator[];
  readonly branches: readonly Branch[];
  readonly dcLines?: readonly DcLine[];
  readonly areas: readonly Area[];
  /** What the file's format has no place for, so that the reader had to make it up. */
  readonly unstated?: readonly ("frequency" | "unit-ids" | "source-impedances")[];
  /** A file's other fields by name, such as `genfuel`. No model reads them. */
  readonly extras?: Readonly<Record<string, number | string | readonly (readonly (number | string)[])[]>>;
}

/** A closed interval. */
export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Active and reactive power. */
export interface Power {
  readonly mw: number;
  readonly mvar: number;
}

/** G + jB, in per unit. */
export interface Admittance {
  readonly conductance: number;
  readonly susceptance: number;
}

/** R + jX, in per unit. */
export interface Impedance {
  readonly resistance: number;
  readonly reactance: number;
}

/** A node of the grid. Other parts refer to it by `number`. */
export interface Bus {
  readonly number: number;
  readonly name: string;
  /** An isolated bus is out of service, and so is everything attached to it. */
  readonly type: "load" | "generator" | "reference" | "isolated";
  /** 0 if unknown. */
  readonly baseKv: number;
  readonly area: number;
  readonly zone: number;
  /** The stored operating point, in per unit. */
  readonly voltage: number;
  readonly angle: number;
  readonly voltageLimits: Range;
  /** The limits after an outage. */
  readonly emergencyVoltageLimits: Range;
}

/** A part attached to one bus. The id is unique among the parts of its kind at that bus. */
export interface DeviceKey {
  readonly bus: number;
  readonly id: string;
}

/** At voltage v it draws its own constant power, plus v·`constantCurrent`, plus v²·`constantImpedance`. */
export interface Load extends DeviceKey, Power {
  readonly inService: boolean;
  readonly constantCurrent?: Power;
  readonly constantImpedance?: Power;
  /** The groups by which dynamic load models pick their loads. Without an area or zone, it has its bus's. */
  readonly area?: number;
  readonly zone?: number;
  readonly owner?: number;
}

/** A capacitor has a positive susceptance. A switched shunt moves only in a power flow with controls, or where a dispatch's rules let it. */
export interface Shunt extends DeviceKey, Admittance {
  readonly inService: boolean;
  readonly switched: boolean;
  readonly control?: ShuntControl;
}

/** How a switched shunt keeps a voltage within a band. */
export interface ShuntControl {
  readonly regulatedBus: number;
  /** In per unit. */
  readonly band: Range;
  /** The susceptances that its blocks can make, rising. */
  readonly settings: readonly number[];
  /** Whether it can also stand between the settings. */
  readonly isContinuous: boolean;
}

/** `mw` and `mvar` are the stored operating point. */
export interface Generator extends DeviceKey, Power {
  readonly inService: boolean;
  readonly mwLimits: Range;
  readonly mvarLimits: Range;
  readonly voltageSetpoint: number;
  /** The bus whose voltage the unit holds in a power flow. */
  readonly regulatedBus: number;
  /** Its plant's relative share of the Mvar that hold `regulatedBus`; 100 if absent. */
  readonly reactiveShare?: number;
  readonly machineBaseMva: number;
  /** In per unit on `machineBaseMva`. */
  readonly sourceImpedance: Impedance;
  readonly cost?: Cost;
  /** Of the reactive output, with Mvar in place of MW. */
  readonly reactiveCost?: Cost;
  /** The unit's relative share in making up lost power after an outage. */
  readonly participation?: number;
  /** From the grid's dynamic models, if they are known and the unit has a governor. */
  readonly governor?: GovernorResponse;
}

/** What a unit's governor does in the steady state. */
export interface GovernorResponse {
  /** The MW that it adds for each per unit by which the frequency falls: its base over its droop. */
  readonly gain: number;
  /** The outputs that its valve or gate allows. A side with no limit is infinite. */
  readonly mwLimits: Range;
}

/** The cost of an output in $/h. */
export type Cost = PiecewiseLinearCost | PolynomialCost;

/** A cost that is a polynomial in the output. */
export interface PolynomialCost {
  readonly kind: "polynomial";
  /** The cost in $/h is the sum of `coefficients[k]`·MW^k. */
  readonly coefficients: readonly number[];
}

/** A cost that is linear between points. */
export interface PiecewiseLinearCost {
  readonly kind: "piecewise-linear";
  /** At least two, by rising `mw`. */
  readonly points: readonly CostPoint[];
}

/** A corner of a piecewise-linear cost. */
export interface CostPoint {
  readonly mw: number;
  /** In $/h. */
  readonly cost: number;
}

/** Names a branch. The id is unique among the branches between its two buses. */
export interface BranchKey {
  readonly from: number;
  readonly to: number;
  readonly id: string;
}

/**
 * A line or transformer: an ideal transformer of `ratio`∠`shift` at the from end, then a π section.
 * The two end shunts sit directly on their buses, outside the ideal transformer.
 */
export interface Branch extends BranchKey, Impedance {
  readonly kind: "line" | "transformer";
  readonly name: string;
  readonly inService: boolean;
  /** The π section's total susceptance to ground. */
  readonly charging: number;
  readonly ratio: number;
  readonly shift: number;
  readonly fromShunt: Admittance;
  readonly toShunt: Admittance;
  /** In MVA; `Infinity` means no limit. */
  readonly ratings: { readonly normal: number; readonly shortTerm: number; readonly emergency: number };
  /** On the from bus's angle less the to bus's, if the file gives them. */
  readonly angleLimits?: Range;
  readonly control?: TapControl;
}

/** How a transformer's tap keeps a quantity within a band. */
export interface TapControl {
  /** The active power is held by the shift, and the others by the ratio. Powers enter at the from end. */
  readonly holds: "voltage" | "reactive-power" | "active-power";
  /** The bus whose voltage is held. */
  readonly regulatedBus: number;
  /** In per unit, Mvar or MW. */
  readonly band: Range;
  /** Of the branch's `ratio` or `shift`. */
  readonly limits: Range;
  /** How many evenly spaced positions span the limits. */
  readonly positions: number;
}

/** A controlled transfer: `mw` leaves the from bus, and arrives less `fixedLossMw` and `lossFraction`·`mw`. */
export interface DcLine extends BranchKey {
  readonly inService: boolean;
  readonly mw: number;
  readonly mwLimits: Range;
  readonly fixedLossMw: number;
  readonly lossFraction: number;
  readonly fromEnd: Converter;
  readonly toEnd: Converter;
  readonly cost?: Cost;
}

/** One end of a DC line, which supplies reactive power to its bus as a unit does. */
export type Converter = Pick<Generator, "mvar" | "mvarLimits" | "voltageSetpoint">;

/** A named group of buses. */
export interface Area {
  readonly number: number;
  readonly name: string;
}

/** Parts that are lost together. */
export interface Contingency {
  readonly name: string;
  readonly generators: readonly DeviceKey[];
  readonly branches: readonly BranchKey[];
}
