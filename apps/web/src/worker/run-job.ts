import { parseDyr, withGovernors } from "@nadir/dynamics";
import { buildOpf, type ScopfProgress } from "@nadir/power";
import { buildOpfReport, buildReport, type StudyReport } from "@nadir/report";
import { type RunMany, type Study, serialRunner, solveCase } from "@nadir/stability";
import { fileFor } from "../files/file-roles.ts";
import type { Job, Message, Step } from "../solve/messages.ts";
import { OUTAGE_TITLES } from "../solve/settings.ts";
import { readFile } from "./read-file.ts";
import { readGrid } from "./read-grid.ts";
import { readNetwork } from "./read-network.ts";

/** In milliseconds. Outages are checked far faster than a page can show. */
const PROGRESS_INTERVAL = 100;
/** That of `nadir opf`. */
const OPF_TOLERANCE = 1e-6;

/** Reads, solves and simulates, and tells the page how far it has come. */
export async function runJob(
  job: Job,
  send: (message: Message) => void,
): Promise<{ report: StudyReport; study?: Study }> {
  const { formulation, postOutageLimits, saturating, slackPrice, bestEffort, refine } = job.settings;
  const { name, grid, outages, contingencies, network, records, warnings } = await readInputs(job);
  const { minFrequency } = job.settings;
  const response = saturating ? "saturating" : "proportional";
  const scopf = { contingencies, postOutageLimits, response, slackPrice, bestEffort } as const;

  let round = refine ? 1 : undefined;
  let lastStage = "";
  const announce = (task: string): void => {
    const stage = round === undefined ? task : `${task} (refining, round ${round})`;
    if (stage !== lastStage) send({ type: "stage", stage });
    lastStage = stage;
  };
  const onIteration = (step: Step): void => {
    announce("Solving");
    send({ type: "step", step });
  };
  let lastSent = -PROGRESS_INTERVAL;
  const onProgress = (rounds: ScopfProgress): void => {
    const isScreening = rounds.stage === "screening";
    if (isScreening && rounds.checked < rounds.total && performance.now() - lastSent < PROGRESS_INTERVAL)
      return;
    if (isScreening) lastSent = performance.now();
    announce(isScreening ? "Checking the outages" : "Solving");
    send({ type: "rounds", rounds });
  };
  const run: RunMany = (jobs, options) => {
    announce("Simulating");
    return serialRunner(grid, records ?? []).run(jobs, {
      ...options,
      onProgress: (progress) => send({ type: "progress", progress }),
    });
  };
  const onRound = (): void => {
    round = (round ?? 0) + 1;
  };

  announce("Building the model");
  const settings = describeSettings(job, OUTAGE_TITLES[outages]);
  if (outages === "none" && !network && !refine && !bestEffort) {
    const opf = buildOpf(grid);
    const result = await opf.model.solve({ tolerance: OPF_TOLERANCE, onIteration });
    return {
      report: buildOpfReport(grid, { opf, result, name, settings: { Files: settings.Files }, warnings }),
    };
  }

  const solved = await solveCase(grid, {
    ...scopf,
    surrogate: network,
    minFrequency,
    formulation,
    solve: { onIteration, onProgress },
    // Without refining, the report simulates the dispatch if the case has the models and outages for it.
    ...(refine && { refine, run, onRound }),
  });
  round = undefined;
  announce("Preparing the figures");
  const report = await buildReport(grid, {
    ...solved,
    name,
    settings,
    mostOutageViews: 0,
    warnings,
    scopf,
    minFrequency,
    records,
    run,
    solve: { onIteration: () => announce("Solving without the floor, to compare") },
  });
  return { report, study: solved.study };
}

async function readInputs(job: Job) {
  const parsed = await readGrid(job);
  const warnings = [...parsed.warnings];
  const onWarning = (warning: string): void => void warnings.push(warning);
  const network = await readNetwork(job.files, onWarning);
  const dyr = fileFor(job.files, "dyr");
  const records =
    dyr &&
    parseDyr((await readFile(dyr)).content, {
      file: dyr.name,
      onWarning,
      skipUnknown: job.settings.skipUnknownModels,
    });
  const grid = records ? withGovernors(parsed.grid, records) : parsed.grid;
  return { ...parsed, grid, network, records, warnings };
}

function describeSettings({ files, settings }: Job, outages: string): StudyReport["settings"] {
  return {
    Files: files.map(({ name }) => name).join(", "),
    Outages: outages,
    "Post-outage limits": settings.postOutageLimits ? "on" : "off",
    Response: settings.saturating || settings.bestEffort ? "saturating" : "proportional",
    "Best effort": settings.bestEffort ? "on" : "off",
    "Slack price": String(settings.slackPrice ?? "none"),
    Formulation: settings.formulation,
  };
}
