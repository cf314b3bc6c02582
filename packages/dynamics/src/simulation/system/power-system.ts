import type { WarningTally } from "@nadir/files/internal";
import type { Admittance, AdmittanceMatrix, BranchKey, Grid, PowerFlowResult } from "@nadir/power";
import { branchKey, describeUnit } from "@nadir/power/internal";
import { State } from "../../blocks/state.ts";
import { type Branch, EndMeter } from "../../network/branch.ts";
import { Bus } from "../../network/bus.ts";
import type { Load } from "../../network/load.ts";
import { NetworkMatrix } from "../../network/network-matrix.ts";
import { NetworkSolver } from "../../network/network-solver.ts";
import { type Island, islandsOf, mainPiece, servesLoad } from "./islands.ts";
import type { Unit } from "./unit.ts";

const GROUND: Admittance = { conductance: 1, susceptance: 0 };

/** A grid in motion: its states, and the equations that give their rates. */
export class PowerSystem {
  readonly baseMva: number;
  /** In radians per second. */
  readonly nominalSpeed: number;
  readonly warnings: WarningTally;
  readonly states: State[] = [];
  /** The phasors' frame turns with the centre of inertia. Its speed is in per unit, and its angle in radians. */
  readonly frame = { speed: 0, angle: this.addState(0) };
  readonly buses: readonly Bus[];
  readonly branches: ReadonlyMap<string, Branch>;
  readonly units: Unit[] = [];
  readonly loads: Load[] = [];
  readonly faults = new Set<{ readonly bus: Bus; readonly admittance: Admittance }>();
  /** Those that have a machine. */
  islands: readonly Island[] = [];
  /** Whether an island that served load has no part left that does. */
  hasBlackout = false;
  private readonly islandsRunOn: boolean;
  private running: readonly Unit[] = [];
  private sensingLoads: readonly Load[] = [];
  private frameWeights: readonly { readonly unit: Unit; readonly weight: number }[] = [];
  private readonly byNumber: ReadonlyMap<number, Bus>;
  private readonly meters: EndMeter[] = [];
  private readonly admittances: AdmittanceMatrix;
  private readonly matrix: NetworkMatrix;
  private readonly solver: NetworkSolver;

  constructor(
    grid: Grid,
    admittances: AdmittanceMatrix,
    flow: PowerFlowResult,
    { warnings, islandsRunOn }: { warnings: WarningTally; islandsRunOn: boolean },
  ) {
    this.islandsRunOn = islandsRunOn;
    this.baseMva = grid.baseMva;
    this.nominalSpeed = 2 * Math.PI * grid.frequency;
    this.warnings = warnings;
    this.buses = flow.buses.map(
      ({ bus, vm, va }, position) =>
        new Bus(bus, position, vm, (va * Math.PI) / 180, (start) => this.addState(start)),
    );
    this.byNumber = new Map(this.buses.map((bus) => [bus.number, bus]));
    this.branches = new Map(
      admittances.branches.map((stamp) => [
        branchKey(stamp),
        { ...stamp, fromBus: this.bus(stamp.from) as Bus, toBus: this.bus(stamp.to) as Bus, inService: true },
      ]),
    );
    this.admittances = admittances;
    this.matrix = new NetworkMatrix(admittances);
    this.solver = new NetworkSolver(this.matrix, this.buses);
  }

  addState(start: number): State {
    const state = new State(start);
    this.states.push(state);
    return state;
  }

  bus(number: number): Bus | undefined {
    return this.byNumber.get(number);
  }

  meter(key: BranchKey): EndMeter | undefined {
    const branch = this.branches.get(branchKey(key));
    if (!branch) return undefined;
    this.meters.push(new EndMeter(branch, key));
    return this.meters.at(-1);
  }

  /** Writes every state's rate. False if the network has no solution. */
  evaluate(): boolean {
    if (!this.solver.solve()) return false;
    let speed = 0;
    for (const { unit, weight } of this.frameWeights) speed += weight * unit.signals.speed;
    this.frame.speed = speed;
    this.frame.angle.rate = speed * this.nominalSpeed;
    for (const bus of this.buses) bus.measure(this.nominalSpeed, this.frame.angle.rate);
    for (const meter of this.meters) meter.measure();
    for (const load of this.sensingLoads) load.update();
    for (const unit of this.running) unit.update();
    return true;
  }

  /** Brings the equations in line with what is in service. False if the network then has no solution. */
  reconnect(): boolean {
    this.energize();
    this.running = this.units.filter((unit) => unit.inService);
    this.sensingLoads = this.loads.filter((load) => load.followsFrequency);
    const machines = this.islands.flatMap((island) => island.machines);
    const energy = machines.reduce((total, unit) => total + unit.energy, 0);
    // An infinite bus holds the frame still.
    this.frameWeights =
      energy < Infinity ? machines.map((unit) => ({ unit, weight: unit.energy / energy })) : [];
    this.assemble();
    this.solver.connect(
      this.running.filter(({ source }) => !source.followsVoltage),
      [
        ...this.running.filter(({ source }) => source.followsVoltage),
        ...this.loads.filter((load) => load.followsVoltage && load.bus.isEnergized),
      ],
    );
    // The states of a unit that has left stand still.
    for (const state of this.states) state.rate = 0;
    if (!this.solver.solve()) return false;
    for (const bus of this.buses) bus.ignoreJump(this.nominalSpeed);
    return this.evaluate();
  }

  /** Nothing sets the frequency of an island with no machine, so it goes dark. So does what is cut off. */
  private energize(): void {
    const closed = [...this.branches.values()].filter((branch) => branch.inService);
    const pieces = islandsOf(this.buses, closed, this);
    const cutOff = new Set<Island>();
    for (const whole of this.islands) {
      const members = new Set(whole.buses);
      const own = pieces.filter(({ buses }) => members.has(buses[0]));
      const main = mainPiece(own);
      this.hasBlackout ||= servesLoad(whole) && !main;
      if (main && !this.islandsRunOn) for (const piece of own) if (piece !== main) cutOff.add(piece);
    }
    this.islands = pieces.filter((piece) => piece.machines.length > 0 && !cutOff.has(piece));
    const live = new Set(this.islands);
    for (const piece of pieces) if (!live.has(piece) && piece.buses[0].isEnergized) this.darken(piece);
  }

  private darken({ buses, units, machines, load }: Island): void {
    const cause = machines.length > 0 ? "that is cut off" : "with no path to a machine";
    for (const bus of buses) {
      bus.isEnergized = false;
      if (load > 0 || units.length === 0)
        this.warnings.add(
          `a bus ${cause} goes dark, and its frequency counts only until then`,
          `bus ${bus.number}`,
        );
    }
    for (const unit of units) {
      unit.inService = false;
      this.warnings.add(
        machines.length > 0 ? "a unit that is cut off is lost" : "a unit on a dark bus stops",
        describeUnit(unit.generator),
      );
    }
  }

  private assemble(): void {
    const { matrix } = this;
    const shunt = ({ position }: Bus, admittance: Admittance, scale = 1): void =>
      matrix.add(position, position, admittance, scale);
    matrix.values.fill(0);
    for (const entry of this.admittances.entries) matrix.add(entry.row, entry.column, entry);
    for (const { inService, fromBus, toBus, fromEnd, toEnd } of this.branches.values()) {
      if (inService) continue;
      shunt(fromBus, fromEnd.self, -1);
      shunt(toBus, toEnd.self, -1);
      matrix.add(fromBus.position, toBus.position, fromEnd.mutual, -1);
      matrix.add(toBus.position, fromBus.position, toEnd.mutual, -1);
    }
    for (const { bus, admittance } of [...this.loads, ...this.faults]) shunt(bus, admittance);
    for (const { bus, source, scale } of this.running) shunt(bus, source.admittance, scale);
    for (const bus of this.buses) if (!bus.isEnergized) shunt(bus, GROUND);
  }
}
