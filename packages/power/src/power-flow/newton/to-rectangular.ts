/** The table's angles are the multiples of this, up to `REACH` of them either way: over a full turn. */
const SPACING = 1 / 64;
const REACH = 512;
let table: Float64Array | undefined;

function makeTable(): Float64Array {
  return Float64Array.from({ length: 4 * REACH + 2 }, (_, at) =>
    (at % 2 ? Math.sin : Math.cos)(((at >> 1) - REACH) * SPACING),
  );
}

/**
 * Writes each voltage's real and imaginary part, faster than `Math.cos` and `Math.sin`. It turns the table's
 * nearest angle by the rest, which is at most 1/128, so that the terms left out of the series are below 1e-18.
 */
export function toRectangular(
  magnitudes: Float64Array,
  angles: Float64Array,
  real: Float64Array,
  imaginary: Float64Array,
): void {
  table ??= makeTable();
  const phasors = table;
  for (let bus = 0; bus < angles.length; bus++) {
    const angle = angles[bus];
    if (!(Math.abs(angle) < REACH * SPACING)) {
      real[bus] = magnitudes[bus] * Math.cos(angle);
      imaginary[bus] = magnitudes[bus] * Math.sin(angle);
      continue;
    }
    const nearest = (angle / SPACING + REACH + 0.5) | 0;
    const rest = angle - (nearest - REACH) * SPACING;
    const square = rest * rest;
    const cosine = magnitudes[bus] * (1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720))));
    const sine = magnitudes[bus] * rest * (1 - square * (1 / 6 - square * (1 / 120)));
    real[bus] = phasors[2 * nearest] * cosine - phasors[2 * nearest + 1] * sine;
    imaginary[bus] = phasors[2 * nearest + 1] * cosine + phasors[2 * nearest] * sine;
  }
}
