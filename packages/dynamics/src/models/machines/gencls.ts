import { defineSource } from "../model.ts";
import { Rotor } from "./rotor.ts";
import { Stator } from "./stator.ts";

/** In per unit. An infinite bus is often given no impedance at all. */
const LEAST_REACTANCE = 1e-6;

/** The classical machine: a voltage of fixed size behind the unit's source impedance. With H = 0, an infinite bus. */
export const gencls = defineSource({
  name: "GENCLS",
  role: "machine",
  parameters: ["inertia", "damping"],
  start({ inertia: stated, damping }, unit, setup) {
    const { resistance, reactance } = setup.generator.sourceImpedance;
    if (stated < 0) setup.refuse("the inertia H must not be negative");
    if (stated > 0 && !(reactance > 0))
      setup.refuse("the grid file must give the unit a positive source reactance");
    const inertia = stated || Infinity;
    const stator = new Stator(unit, { resistance, reactance: Math.max(reactance, LEAST_REACTANCE) });
    let { real, imaginary } = stator.start;
    const size = Math.hypot(real, imaginary);
    const torque = (): number => real * unit.currentReal + imaginary * unit.currentImaginary;
    const rotor = new Rotor(setup, unit, {
      inertia,
      damping,
      angle: Math.atan2(imaginary, real),
      torque: torque(),
    });
    unit.fieldVoltage = size;
    unit.fieldCurrent = size;
    return {
      admittance: stator.admittance,
      inertia,
      followsVoltage: false,
      inject() {
        rotor.publish();
        real = size * rotor.cosine;
        imaginary = size * rotor.sine;
        stator.drive(real, imaginary);
      },
      update: () => rotor.turn(torque()),
    };
  },
});
