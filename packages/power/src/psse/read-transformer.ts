import type { Admittance, Branch, Bus, Impedance } from "../grid/grid.ts";
import type { DataRecord } from "./data-record.ts";
import { RADIANS_PER_DEGREE, type RawContext, readBusField, readRatings } from "./raw-context.ts";
import type { RecordReader } from "./record-reader.ts";

const WATTS_PER_MW = 1e6;

/** Reads the four lines of a two-winding transformer, of which `first` is the first. */
export function readTransformer(first: DataRecord, reader: RecordReader, context: RawContext): Branch {
  if (first.integer(2, "K", 0) !== 0) first.fail("three-winding transformers are not supported");
  const impedanceLine = reader.require("transformer");
  const primary = reader.require("transformer");
  const secondary = reader.require("transformer");
  const from = readBusField(first, 0, context);
  const to = readBusField(first, 1, context);
  const inService = first.inService(11);
  if (inService && primary.integer(6, "COD1", 0) > 0) {
    context.warnings.add("automatic tap and phase-shift controls stay at their present setting", first.place);
  }
  if (inService && primary.integer(13, "TAB1", 0) !== 0) {
    context.warnings.add("transformer impedance correction tables are ignored", first.place);
  }

  const windingCode = first.code(4, "CW", [1, 2, 3]);
  const fromRatio = readRatio(primary, windingCode, from);
  const toRatio = readRatio(secondary, windingCode, to);
  const windingMva = impedanceLine.number(2, "SBASE1-2", 0) || context.baseMva;
  const bases = { windingMva, systemMva: context.baseMva };
  const { resistance, reactance } = readImpedance(impedanceLine, first.code(5, "CZ", [1, 2, 3]), bases);
  return {
    kind: "transformer",
    name: first.text(10),
    from: from.number,
    to: to.number,
    id: first.id(3),
    inService,
    // PSS/E has an ideal transformer on each side of the impedance. Moving the second across scales it.
    resistance: resistance * toRatio ** 2,
    reactance: reactance * toRatio ** 2,
    ratio: fromRatio / toRatio,
    shift: primary.number(2, "ANG1", 0) * RADIANS_PER_DEGREE,
    charging: 0,
    fromShunt: readMagnetizing(first, nominalRatio(primary, from), bases),
    toShunt: { conductance: 0, susceptance: 0 },
    ratings: readRatings(primary, 3),
  };
}

interface PowerBases {
  readonly windingMva: number;
  readonly systemMva: number;
}

/** A winding's voltage over its bus's base. CW gives it as that (1), in kV (2), or over its nominal voltage (3). */
function readRatio(winding: DataRecord, code: number, bus: Bus): number {
  const voltage = winding.number(0, "WINDV", 0);
  if (voltage < 0) winding.fail("the winding voltage WINDV must not be negative");
  // Some programs write 0 for the nominal tap.
  if (code !== 2) return (voltage || 1) * (code === 3 ? nominalRatio(winding, bus) : 1);
  if (voltage === 0) return 1;
  if (bus.baseKv <= 0) winding.fail(`a winding voltage in kV needs a base voltage at bus ${bus.number}`);
  return voltage / bus.baseKv;
}

/** A nominal voltage of zero stands for the bus's base. */
function nominalRatio(winding: DataRecord, bus: Bus): number {
  const nominalKv = winding.number(1, "NOMV", 0);
  return nominalKv > 0 && bus.baseKv > 0 ? nominalKv / bus.baseKv : 1;
}

/** CZ gives R and X on the system base (1), on the winding base (2), or as load loss in W and |Z| (3). */
function readImpedance(record: DataRecord, code: number, { windingMva, systemMva }: PowerBases): Impedance {
  let resistance = record.number(0, "R1-2", 0);
  let reactance = record.number(1, "X1-2");
  if (code === 3) {
    resistance /= WATTS_PER_MW * windingMva;
    if (resistance > Math.abs(reactance))
      record.fail("the load loss R1-2 is too large for the impedance X1-2");
    reactance = Math.sign(reactance) * Math.sqrt(reactance ** 2 - resistance ** 2);
  }
  const scale = code === 1 ? 1 : systemMva / windingMva;
  return { resistance: resistance * scale, reactance: reactance * scale };
}

/** CM gives G and B on the system base (1), or no-load loss in W and exciting current on the winding base (2). */
function readMagnetizing(
  record: DataRecord,
  nominal: number,
  { windingMva, systemMva }: PowerBases,
): Admittance {
  const first = record.number(7, "MAG1", 0);
  const second = record.number(8, "MAG2", 0);
  if (record.code(6, "CM", [1, 2]) === 1) return { conductance: first, susceptance: second };
  const conductance = first / (WATTS_PER_MW * systemMva * nominal ** 2);
  const magnitude = (second * windingMva) / (systemMva * nominal ** 2);
  // Files often give the loss and leave the current at zero.
  return { conductance, susceptance: 0 - Math.sqrt(Math.max(0, magnitude ** 2 - conductance ** 2)) };
}
