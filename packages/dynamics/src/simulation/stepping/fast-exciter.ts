import { State } from "../../blocks/state.ts";
import type { UnitSignals } from "../../models/unit-signals.ts";
import type { Exciter, Unit } from "../system/unit.ts";
import { type Equations, type FastPart, Integrator } from "./integrator.ts";
import { stableStep } from "./stable-step.ts";

const INPUT_COUNT = 7;

/**
 * An exciter that takes short steps of its own. It acts on the grid only through its machine's rates, so at each of the
 * grid's stages its inputs are known first, and it catches up along a straight line from those of the stage before.
 */
export class FastExciter implements Equations, FastPart {
  readonly states: readonly State[];
  readonly longestStep: number;
  private readonly unit: Unit;
  private readonly exciter: Exciter;
  /** How much of the way from the earlier inputs to the later it has gone. */
  private readonly progress = new State(0);
  private readonly earlier = new Float64Array(INPUT_COUNT);
  private readonly later = new Float64Array(INPUT_COUNT);
  private readonly integrator: Integrator;

  constructor(unit: Unit, exciter: Exciter) {
    this.unit = unit;
    this.exciter = exciter;
    this.states = [...exciter.states, this.progress];
    this.integrator = new Integrator(this);
    readInputs(unit.signals, this.earlier);
    readInputs(unit.signals, this.later);
    this.longestStep = stableStep(this);
  }

  evaluate(): boolean {
    writeInputs(this.unit.signals, this.earlier, this.later, this.progress.value);
    this.exciter.run();
    return true;
  }

  begin(): void {
    readInputs(this.unit.signals, this.later);
  }

  catchUp(time: number): boolean {
    const { unit, progress, integrator } = this;
    if (!unit.inService) return true;
    this.earlier.set(this.later);
    readInputs(unit.signals, this.later);
    progress.value = 0;
    progress.rate = 1 / time;
    this.evaluate();
    const parts = Math.ceil(time / this.longestStep) || 1;
    for (let part = 0; part < parts; part++) if (!integrator.advance(time / parts)) return false;
    unit.update();
    return true;
  }
}

/** A signal that is not listed here stands at its later value while the exciter catches up. */
function readInputs(signals: UnitSignals, inputs: Float64Array): void {
  inputs[0] = signals.voltage;
  inputs[1] = signals.voltageReal;
  inputs[2] = signals.voltageImaginary;
  inputs[3] = signals.currentReal;
  inputs[4] = signals.currentImaginary;
  inputs[5] = signals.fieldCurrent;
  inputs[6] = signals.stabilizerSignal;
}

function writeInputs(signals: UnitSignals, earlier: Float64Array, later: Float64Array, share: number): void {
  signals.voltage = earlier[0] + share * (later[0] - earlier[0]);
  signals.voltageReal = earlier[1] + share * (later[1] - earlier[1]);
  signals.voltageImaginary = earlier[2] + share * (later[2] - earlier[2]);
  signals.currentReal = earlier[3] + share * (later[3] - earlier[3]);
  signals.currentImaginary = earlier[4] + share * (later[4] - earlier[4]);
  signals.fieldCurrent = earlier[5] + share * (later[5] - earlier[5]);
  signals.stabilizerSignal = earlier[6] + share * (later[6] - earlier[6]);
}
