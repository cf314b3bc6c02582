import { availableParallelism } from "node:os";
import type { ModelRecord, SimulationOptions } from "@nadir/dynamics";
import { findDyr, readDyr } from "@nadir/dynamics/node";
import { InputError } from "@nadir/files";
import { allottedCpus } from "@nadir/kernels";
import type { SimulationFlags } from "../options/simulation-flags.ts";

export interface Dynamics {
  readonly records: ModelRecord[];
  /** For a runner. */
  readonly options: SimulationOptions & { readonly workers: number };
  readonly warnings: string[];
}

/** The models from `--dyr` or from beside the case, and the options that the flags give. */
export async function readDynamics(caseFile: string, flags: SimulationFlags): Promise<Dynamics> {
  const { dyr = findDyr(caseFile), skipUnknownModels, loadModel, step, duration } = flags;
  const { workers = allottedCpus(process.env, availableParallelism()) } = flags;
  if (dyr === undefined) {
    throw new InputError({
      file: caseFile,
      reason:
        "a simulation needs dynamic models; put a .dyr file of the same name beside the case, or give --dyr",
    });
  }
  const warnings: string[] = [];
  const records = await readDyr(dyr, {
    skipUnknown: skipUnknownModels,
    onWarning: (warning) => warnings.push(warning),
  });
  const voltageFollowsSpeed = flags.voltageFollowsSpeed !== "off";
  return { records, options: { loadModel, voltageFollowsSpeed, step, duration, workers }, warnings };
}
