import { Scaling, scaleStretch } from "./equilibrate";
import { Job } from "./jobs";
import { factorShare, Multifrontal } from "./multifrontal";
import { Substitution, sweepBackward, sweepForward } from "./substitute";
import { TiledUpdate } from "./tiled-update";

/** Does one part of what was shared out, on any thread. */
export function runPart(kind: Job, job: usize, part: i32): void {
  if (kind === Job.Fronts) factorShare(changetype<Multifrontal>(job), part);
  else if (kind === Job.Scaling) scaleStretch(changetype<Scaling>(job), part);
  else if (kind === Job.ForwardSweep) sweepForward(changetype<Substitution>(job), part);
  else if (kind === Job.BackwardSweep) sweepBackward(changetype<Substitution>(job), part);
  else changetype<TiledUpdate>(job).updateStrip(part);
}
