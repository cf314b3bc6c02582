import { useRef } from "preact/hooks";
import { fileFor, type InputFile, ROLES, type Role } from "../files/file-roles.ts";
import type { StudyState } from "../use-study.ts";
import { ProblemNote } from "./problem-note.tsx";
import { useFileDrop } from "./use-file-drop.ts";

const RARE_ROLES: readonly Role[] = ["names", "weights"];

export function FilePanel({ study }: { study: StudyState }) {
  const { files, feedback, isExample } = study;
  const picker = useRef<HTMLInputElement>(null);
  const isHovering = useFileDrop(study.add);
  const roles = (Object.keys(ROLES) as Role[]).filter(
    (role) => !RARE_ROLES.includes(role) || fileFor(files, role),
  );
  // The buttons below vanish when pressed, and the focus must not go with them.
  const keepFocus = (): void => picker.current?.focus({ preventScroll: true });
  const remove = (...removed: readonly InputFile[]): void => {
    study.remove(...removed);
    keepFocus();
  };
  const openExample = (): void => {
    study.solveExample();
    keepFocus();
  };
  return (
    <section class="panel" aria-labelledby="files-title">
      <h2 id="files-title">{isExample ? "Example files" : "Your files"}</h2>
      <label class={isHovering ? "drop hovering" : "drop"}>
        <input
          ref={picker}
          type="file"
          multiple
          class="unseen"
          onChange={({ currentTarget: input }) => {
            study.add([...(input.files ?? [])]);
            // Otherwise the same file, once mended, could not be picked again.
            input.value = "";
          }}
        />
        <strong>Choose files</strong> or drop them here
        <small>A .m file, or a .raw and its .dyr</small>
      </label>
      <div role="alert">
        {feedback.refusals.map((refusal) => (
          <p key={refusal} class="problem">
            {refusal}
          </p>
        ))}
      </div>
      <p class="hint" aria-live="polite">
        {feedback.notice}
      </p>
      <dl class="files">
        {roles.map((role) => (
          <FileRow key={role} study={study} kind={role} onRemove={remove} />
        ))}
      </dl>
      {!isExample && (
        <div class="panel-head">
          <button type="button" class="link" onClick={openExample}>
            Open the example
          </button>
          {files.length > 0 && (
            <button type="button" class="link" onClick={() => remove(...files)}>
              Remove all
            </button>
          )}
        </div>
      )}
    </section>
  );
}

interface FileRowProps {
  study: StudyState;
  kind: Role;
  onRemove(file: InputFile): void;
}

function FileRow({ study, kind, onRemove }: FileRowProps) {
  const held = study.files.filter(({ role }) => role === kind);
  const isUnused = kind === "con" && study.form.outages !== "auto";
  return (
    <div data-role={kind}>
      <dt>{ROLES[kind].label}</dt>
      <dd>
        {held.length === 0 && <span class="hint">{describeAbsence(kind)}</span>}
        {held.map((file) => (
          <span key={file.name} class="file">
            {typeof file.source === "string" ? (
              <a href={file.source} download={file.name}>
                {file.name}
              </a>
            ) : (
              <span>{file.name}</span>
            )}
            {isUnused && <span class="hint">not used</span>}
            {!study.isExample && (
              <button
                type="button"
                class="remove"
                aria-label={`Remove ${file.name}`}
                onClick={() => onRemove(file)}
              >
                ×
              </button>
            )}
          </span>
        ))}
        <ProblemNote problem={study.run.problem} control={kind} />
      </dd>
    </div>
  );
}

function describeAbsence(role: Role): string {
  const { endings } = ROLES[role];
  if (role === "dyr") return `${endings}, to simulate`;
  if (role === "network") return `${endings}, to hold a floor`;
  if (role === "grid") return `${endings}, needed`;
  return `${endings}, optional`;
}
