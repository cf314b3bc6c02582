import type { AdmittanceMatrix, Grid, Load as GridLoad, Power } from "@nadir/power";
import { describeLoad } from "@nadir/power/internal";
import type { State } from "../../blocks/state.ts";
import type { ModelRecord } from "../../dyr/model-record.ts";
import { ieelTerms } from "../../models/loads/ieel.ts";
import type { Bus } from "../../network/bus.ts";
import { Load, type LoadTerm } from "../../network/load.ts";
import type { LoadModel } from "../simulation.ts";
import type { PowerSystem } from "../system/power-system.ts";
import { assignLoadModels } from "./assign-load-models.ts";
import { refuseRecord } from "./assign-models.ts";

/** In per unit. Less than this at a bus is the power flow's own mismatch. */
const LEAST_LOAD = 1e-8;
const NONE: Power = { mw: 0, mvar: 0 };

const EXPONENTS: Record<LoadModel, Power> = {
  impedance: { mw: 2, mvar: 2 },
  current: { mw: 1, mvar: 1 },
  power: { mw: 0, mvar: 0 },
  "current-impedance": { mw: 1, mvar: 2 },
};

interface Start {
  readonly admittances: AdmittanceMatrix;
  readonly records: readonly ModelRecord[];
  /** What the case's constant power turns into. If given, it overrules the records. */
  readonly loadModel: LoadModel | undefined;
}

/** What one bus's load starts from. */
export interface LoadSetting {
  /** The grid's loads there, each with the record that it follows. */
  readonly members: readonly { readonly load: GridLoad; readonly record: ModelRecord | undefined }[];
  /** In all, in per unit. */
  readonly drawn: Power;
  readonly baseMva: number;
  readonly loadModel: LoadModel | undefined;
}

/** Each bus draws whatever its units give and its branches do not take. That covers the ends of DC lines too. */
export function loadSettings(
  system: PowerSystem,
  grid: Grid,
  { admittances, records, loadModel }: Start,
): LoadSetting[] {
  const assigned = assignLoadModels(grid, records, system.warnings);
  const members = system.buses.map((): LoadSetting["members"][number][] => []);
  for (const load of grid.loads) {
    const bus = system.bus(load.bus);
    if (!bus || !load.inService) continue;
    const record = assigned.get(load);
    if (record && loadModel)
      system.warnings.add(`the load model "${loadModel}" overrules the file's own`, describeLoad(load));
    members[bus.position].push({ load, record: loadModel ? undefined : record });
  }
  const { baseMva } = grid;
  return netInflows(system, admittances).map((drawn, at) => ({
    members: members[at],
    drawn,
    baseMva,
    loadModel,
  }));
}

export function startLoad(
  bus: Bus,
  { members, drawn, baseMva, loadModel }: LoadSetting,
  addState: (start: number) => State,
): Load {
  const stated = members.flatMap(({ load, record }) => {
    const current = scaled(load.constantCurrent ?? NONE, bus.voltage / baseMva);
    const impedance = scaled(load.constantImpedance ?? NONE, bus.voltage ** 2 / baseMva);
    if (!record) return [...termsOf(current, "current"), ...termsOf(impedance, "impedance")];
    const whole = sumOf([scaled(load, 1 / baseMva), current, impedance]);
    return ieelTerms(record.parameters, whole, (reason) => refuseRecord(record, reason));
  });
  const rest = { ...drawn };
  for (const { side, power } of stated) rest[side] -= power;
  const isMismatch = Math.abs(rest.mw) + Math.abs(rest.mvar) < LEAST_LOAD;
  return new Load(bus, [...stated, ...termsOf(rest, (!isMismatch && loadModel) || "impedance")], addState);
}

function termsOf(power: Power, model: LoadModel): LoadTerm[] {
  return (["mw", "mvar"] as const).map((side) => ({
    side,
    power: power[side],
    exponent: EXPONENTS[model][side],
  }));
}

function scaled({ mw, mvar }: Power, scale: number): Power {
  return { mw: scale * mw, mvar: scale * mvar };
}

function sumOf(powers: readonly Power[]): Power {
  return powers.reduce((sum, { mw, mvar }) => ({ mw: sum.mw + mw, mvar: sum.mvar + mvar }));
}

/** What units and branches bring to each bus, in per unit. */
function netInflows(
  { buses, units }: PowerSystem,
  { entries }: AdmittanceMatrix,
): { mw: number; mvar: number }[] {
  const inflows = buses.map(() => ({ ...NONE }));
  for (const { bus, signals, scale } of units) {
    inflows[bus.position].mw += scale * signals.activePower;
    inflows[bus.position].mvar += scale * signals.reactivePower;
  }
  for (const { row, column, conductance, susceptance } of entries) {
    const [near, far] = [buses[row], buses[column]];
    const inPhase = near.voltageReal * far.voltageReal + near.voltageImaginary * far.voltageImaginary;
    const across = near.voltageImaginary * far.voltageReal - near.voltageReal * far.voltageImaginary;
    inflows[row].mw -= conductance * inPhase + susceptance * across;
    inflows[row].mvar -= conductance * across - susceptance * inPhase;
  }
  return inflows;
}
