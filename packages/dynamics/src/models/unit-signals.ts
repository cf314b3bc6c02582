/**
 * The wires between the models of one unit, in per unit on the unit's own MVA base.
 * A signal that no model writes keeps its starting value.
 */
export class UnitSignals {
  /** Written by the network. Phasors are in the frame that turns with the centre of inertia. */
  voltage = 1;
  voltageReal = 1;
  voltageImaginary = 0;
  /** Out of the terminals. */
  currentReal = 0;
  currentImaginary = 0;
  activePower = 0;
  reactivePower = 0;

  /** Written by the source: the current that it drives into the bus and its own admittance. */
  sourceReal = 0;
  sourceImaginary = 0;

  /** Written by a machine: speed less nominal, rotor angle in radians, and Xad·Ifd. */
  speed = 0;
  angle = 0;
  fieldCurrent = 0;

  /** Written by the exciter, the governor and the stabilizer. */
  fieldVoltage = 0;
  mechanicalPower = 0;
  stabilizerSignal = 0;

  /** Written by the electrical control for the converter. A positive reactive current supplies Mvar. */
  activeCurrentCommand = 0;
  reactiveCurrentCommand = 0;

  /** Written by the plant control for the electrical control. The second is a voltage in some control modes. */
  activeReference = 0;
  reactiveReference = 0;
}
