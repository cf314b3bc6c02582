import type { State } from "../blocks/state.ts";
import type { BusMeter } from "../models/model.ts";

/** The time constant in seconds of the filter through which a bus's frequency is read. */
const FILTER_TIME = 0.05;
/** Below this voltage an angle means too little to give a frequency, so the last reading is held. */
const LOWEST_READABLE_VOLTAGE = 0.3;

/**
 * A bus's voltage and frequency. The phasor W follows V through a lag T, and turns at Im(V/W)/T,
 * which is exact at any steady frequency and needs no unwrapping of angles.
 */
export class Bus implements BusMeter {
  readonly number: number;
  readonly position: number;
  voltage: number;
  voltageReal: number;
  voltageImaginary: number;
  frequency = 0;
  lowestFrequency = 0;
  lowestAt = 0;
  isEnergized = true;
  readonly filteredReal: State;
  readonly filteredImaginary: State;

  constructor(
    number: number,
    position: number,
    voltage: number,
    angle: number,
    addState: (start: number) => State,
  ) {
    this.number = number;
    this.position = position;
    this.voltage = voltage;
    this.voltageReal = voltage * Math.cos(angle);
    this.voltageImaginary = voltage * Math.sin(angle);
    this.filteredReal = addState(this.voltageReal);
    this.filteredImaginary = addState(this.voltageImaginary);
  }

  /** Speeds are in radians per second: the nominal one, and the frame's less that. */
  measure(nominalSpeed: number, frameSpeed: number): void {
    const { voltageReal, voltageImaginary } = this;
    const real = this.filteredReal.value;
    const imaginary = this.filteredImaginary.value;
    this.voltage = Math.sqrt(voltageReal * voltageReal + voltageImaginary * voltageImaginary);
    this.filteredReal.rate = (voltageReal - real) * (1 / FILTER_TIME) + frameSpeed * imaginary;
    this.filteredImaginary.rate = (voltageImaginary - imaginary) * (1 / FILTER_TIME) - frameSpeed * real;
    const squared = real * real + imaginary * imaginary;
    if (this.voltage < LOWEST_READABLE_VOLTAGE || squared < LOWEST_READABLE_VOLTAGE ** 2) return;
    this.frequency =
      (voltageImaginary * real - voltageReal * imaginary) / (squared * FILTER_TIME * nominalSpeed);
  }

  noteFrequency(time: number): void {
    if (this.frequency >= this.lowestFrequency) return;
    this.lowestFrequency = this.frequency;
    this.lowestAt = time;
  }

  /** Switching makes the angle jump, which is no change of frequency: W is set to keep the present reading. */
  ignoreJump(nominalSpeed: number): void {
    const lead = this.frequency * nominalSpeed * FILTER_TIME;
    const squared = 1 + lead * lead;
    this.filteredReal.value = (this.voltageReal + lead * this.voltageImaginary) / squared;
    this.filteredImaginary.value = (this.voltageImaginary - lead * this.voltageReal) / squared;
  }
}
