import type { Formulation } from "@nadir/onnx";
import { useEffect, useRef } from "preact/hooks";
import { defaultOutages, fileFor } from "../files/file-roles.ts";
import { OUTAGE_TITLES } from "../solve/settings.ts";
import type { StudyState } from "../use-study.ts";
import { Checkbox, Choice, NumberInput } from "./fields.tsx";
import { ProblemNote } from "./problem-note.tsx";

const FORMULATIONS: Readonly<Record<Formulation, string>> = {
  "gray-box": "Gray box",
  "reduced-space": "Reduced space",
  "full-space": "Full space",
};

export function SettingsForm({ study }: { study: StudyState }) {
  const { form, run } = study;
  const canSimulate = fileFor(study.files, "dyr") !== undefined;
  const { listed: _, ...chosen } = OUTAGE_TITLES;
  const isRunning = run.status === "running";
  const more = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (more.current && ["slackPrice", "nominalFrequency"].includes(run.problem?.control ?? ""))
      more.current.open = true;
  }, [run.problem]);
  return (
    <form
      class="panel"
      aria-labelledby="settings-title"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isRunning) study.solve();
      }}
    >
      <h2 id="settings-title">Settings</h2>
      <Choice study={study} name="outages" label="Outages" titles={{ auto: "By the files", ...chosen }} />
      {form.outages === "auto" && (
        <small class="choice-hint">{OUTAGE_TITLES[defaultOutages(study.files)]}</small>
      )}
      <NumberInput study={study} name="minFrequency" label="Frequency floor (Hz)" hint="99% nominal" />
      <Choice study={study} name="formulation" label="Formulation" titles={FORMULATIONS} />
      <Checkbox
        study={study}
        name="postOutageLimits"
        label="Post-outage limits"
        hint="Voltages and units stay within limits"
      />
      <Checkbox
        study={study}
        name="refine"
        label="Refine by simulation"
        hint={canSimulate ? "Until the simulated floor holds" : "Needs a .dyr file"}
        disabled={!canSimulate}
      />
      <Checkbox
        study={study}
        name="bestEffort"
        label="Best effort"
        hint="Always a dispatch, with what breaks"
      />
      <details ref={more}>
        <summary>More settings</summary>
        <Checkbox
          study={study}
          name="saturating"
          label="Saturating response"
          hint="Units stop at their limits"
        />
        <Checkbox
          study={study}
          name="skipUnknownModels"
          label="Skip unknown models"
          hint="In the .dyr file"
        />
        <NumberInput study={study} name="slackPrice" label="Slack price ($/MWh)" hint="no slack" />
        <NumberInput study={study} name="nominalFrequency" label="Nominal frequency (Hz)" hint="the case's" />
      </details>
      {/* Not `disabled`, which would take the keyboard's focus from the button that was just pressed. */}
      <div class="actions">
        <button type="submit" class="primary" aria-disabled={isRunning}>
          Solve
        </button>
        <button type="button" aria-disabled={!isRunning} onClick={study.cancel}>
          Cancel
        </button>
      </div>
      <ProblemNote problem={run.problem} />
    </form>
  );
}
