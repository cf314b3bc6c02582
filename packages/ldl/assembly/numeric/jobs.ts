/** The kinds of work that threads share. */
export enum Job {
  Strips,
  Fronts,
  Scaling,
  ForwardSweep,
  BackwardSweep,
}
