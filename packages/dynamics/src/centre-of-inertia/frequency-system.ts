/** A grid seen as one rotating mass: every machine turns at the same speed, and there is no network. */
export interface FrequencySystem {
  /** In Hz. */
  readonly nominalFrequency: number;
  /** The units in service. */
  readonly units: readonly Unit[];
  /** MW of load shed per Hz that the frequency falls. Default 0. */
  readonly loadDamping?: number | undefined;
}

/** A generating unit of a `FrequencySystem`. */
export interface Unit {
  /** Output before the event. */
  readonly mw: number;
  readonly machineBaseMva: number;
  /** H, in seconds on `machineBaseMva`; 0 for an inverter. */
  readonly inertia: number;
  /** Without one, the unit holds its output. */
  readonly governor?: Governor | undefined;
}

/** Droop, then a limited valve lag, then the turbine (1 + s·leadTime) / (1 + s·lagTime). Times are in seconds. */
export interface Governor {
  /** Per unit speed for one per unit of power on the machine's base, such as 0.05. */
  readonly droop: number;
  /** 0 for a valve that moves at once. */
  readonly valveTime: number;
  readonly leadTime: number;
  /** 0 for a turbine that follows its valve at once. */
  readonly lagTime: number;
  /** Widened to the unit's starting output if that lies outside them. */
  readonly mwLimits: { readonly min: number; readonly max: number };
}
