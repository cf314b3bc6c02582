/**
 * What a bridge rectifier gives from a `supply` voltage, where `load` is KC times the field current.
 * This is supply · FEX(load / supply) of IEEE 421.5, through its three modes of commutation.
 */
export function rectifierOutput(supply: number, load: number): number {
  if (load <= 0) return supply;
  if (load <= 0.433 * supply) return supply - 0.577 * load;
  if (load < 0.75 * supply) return Math.sqrt(0.75 * supply * supply - load * load);
  return Math.max(1.732 * (supply - load), 0);
}

/** The supply from which `rectifierOutput` gives `output`. */
export function rectifierSupply(output: number, load: number): number {
  if (load <= 0) return output;
  const light = output + 0.577 * load;
  if (load <= 0.433 * light) return light;
  const medium = Math.sqrt((output * output + load * load) / 0.75);
  return load < 0.75 * medium ? medium : output / 1.732 + load;
}
