export function clamp(value: number, min: number, max: number): number {
  return value > max ? max : value < min ? min : value;
}
