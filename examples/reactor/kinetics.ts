const GAS_CONSTANT = 8.314;
const REFERENCE_KELVIN = 350;

/** Arrhenius's law, from a rate per minute at the reference temperature and an activation energy in J/mol. */
function rate(reference: number, energy: number, kelvin: number): number {
  return reference * Math.exp((energy / GAS_CONSTANT) * (1 / REFERENCE_KELVIN - 1 / kelvin));
}

/** The share of the feed that leaves a stirred tank as product, when feed → product → tar. Heat favours the tar. */
export function simulateYield(kelvin: number, minutes: number): number {
  const forming = rate(0.5, 45_000, kelvin) * minutes;
  const spoiling = rate(0.015, 80_000, kelvin) * minutes;
  return forming / ((1 + forming) * (1 + spoiling));
}
