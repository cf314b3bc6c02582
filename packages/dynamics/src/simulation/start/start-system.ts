import { InputError } from "@nadir/files";
import type { WarningTally } from "@nadir/files/internal";
import {
  type AdmittanceMatrix,
  admittanceMatrix,
  type Generator,
  type Grid,
  type Power,
  type PowerFlowResult,
} from "@nadir/power";
import { describeUnit, deviceKey } from "@nadir/power/internal";
import type { State } from "../../blocks/state.ts";
import type { ModelRecord } from "../../dyr/model-record.ts";
import type { LoadModel } from "../simulation.ts";
import { PowerSystem } from "../system/power-system.ts";
import { assignModels } from "./assign-models.ts";
import { type LoadSetting, loadSettings, startLoad } from "./start-loads.ts";
import { startUnit, type UnitSetting } from "./start-unit.ts";
import { warnOfUnstated } from "./warn-of-unstated.ts";

interface Start {
  readonly flow: PowerFlowResult;
  readonly records: readonly ModelRecord[];
  readonly loadModel: LoadModel | undefined;
  readonly voltageFollowsSpeed: boolean;
  readonly islandsRunOn: boolean;
  readonly warnings: WarningTally;
}

/** What a part of the system started from, and the states that it added. */
export interface Origin<Setting> {
  readonly setting: Setting;
  readonly states: readonly State[];
}

export interface StartedSystem {
  readonly system: PowerSystem;
  readonly flow: PowerFlowResult;
  readonly admittances: AdmittanceMatrix;
  /** These follow the system's `units` and `loads`. */
  readonly unitOrigins: readonly Origin<UnitSetting>[];
  readonly loadOrigins: readonly Origin<LoadSetting>[];
}

/** The grid with every model at rest in the solved power flow. */
export function startSystem(
  grid: Grid,
  { flow, records, loadModel, voltageFollowsSpeed, islandsRunOn, warnings }: Start,
): StartedSystem {
  const admittances = admittanceMatrix(grid);
  const system = new PowerSystem(grid, admittances, flow, { warnings, islandsRunOn });
  const assigned = assignModels(grid, records, warnings);
  warnOfUnstated(grid, assigned, warnings);
  const unitOrigins = unitOutputs(grid, flow).map(([generator, output]) => {
    const setting = {
      generator,
      output,
      models: assigned.get(deviceKey(generator)) ?? [],
      voltageFollowsSpeed,
    };
    const first = system.states.length;
    system.units.push(startUnit(system, setting));
    return { setting, states: system.states.slice(first) };
  });
  if (!system.units.some(({ source }) => source.inertia)) {
    const reason =
      "no unit in service has a machine model, such as GENROU or GENCLS; is this the grid's .dyr file?";
    throw new InputError({ file: records[0]?.file, reason });
  }
  const loadOrigins = loadSettings(system, grid, { admittances, records, loadModel }).map((setting, at) => {
    const first = system.states.length;
    system.loads.push(startLoad(system.buses[at], setting, (start) => system.addState(start)));
    return { setting, states: system.states.slice(first) };
  });
  return { system, flow, admittances, unitOrigins, loadOrigins };
}

/** A power flow fixes only each bus's total. Its units keep their stored outputs, and share the rest by their size. */
function unitOutputs(grid: Grid, flow: PowerFlowResult): [Generator, Power][] {
  const stored = new Map(grid.generators.map((generator) => [deviceKey(generator), generator]));
  const rests = new Map<number, { mw: number; mvar: number; mva: number }>();
  const members = flow.units.map((solved) => {
    const generator = stored.get(deviceKey(solved)) as Generator;
    if (!(generator.machineBaseMva > 0))
      throw new InputError({ place: describeUnit(generator), reason: "its MVA base must be positive" });
    const rest = rests.get(solved.bus) ?? { mw: 0, mvar: 0, mva: 0 };
    rests.set(solved.bus, rest);
    rest.mw += solved.mw - generator.mw;
    rest.mvar += solved.mvar - generator.mvar;
    rest.mva += generator.machineBaseMva;
    return { generator, rest };
  });
  return members.map(({ generator, rest }) => {
    const share = generator.machineBaseMva / rest.mva;
    return [generator, { mw: generator.mw + share * rest.mw, mvar: generator.mvar + share * rest.mvar }];
  });
}
