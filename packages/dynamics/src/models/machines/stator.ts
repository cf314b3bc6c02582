import type { Admittance, Impedance } from "@nadir/power";
import type { UnitSignals } from "../unit-signals.ts";

/** A voltage behind an impedance. */
export class Stator {
  readonly admittance: Admittance;
  /** The inner voltage that gives the starting current. */
  readonly start: { readonly real: number; readonly imaginary: number };
  private readonly unit: UnitSignals;

  constructor(unit: UnitSignals, { resistance, reactance }: Impedance) {
    const squared = resistance ** 2 + reactance ** 2;
    this.admittance = { conductance: resistance / squared, susceptance: -reactance / squared };
    this.start = {
      real: unit.voltageReal + resistance * unit.currentReal - reactance * unit.currentImaginary,
      imaginary: unit.voltageImaginary + resistance * unit.currentImaginary + reactance * unit.currentReal,
    };
    this.unit = unit;
  }

  drive(real: number, imaginary: number): void {
    const { conductance, susceptance } = this.admittance;
    this.unit.sourceReal = conductance * real - susceptance * imaginary;
    this.unit.sourceImaginary = conductance * imaginary + susceptance * real;
  }
}
