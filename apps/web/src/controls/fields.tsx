import type { Form, NumberField } from "../solve/settings.ts";
import type { StudyState } from "../use-study.ts";
import { PROBLEM_ID, ProblemNote } from "./problem-note.tsx";

type Switch = { [Key in keyof Form]: Form[Key] extends boolean ? Key : never }[keyof Form];

interface FieldProps<Name> {
  study: StudyState;
  name: Name;
  label: string;
  hint?: string;
}

export function NumberInput({ study, name, label, hint }: FieldProps<NumberField>) {
  const { problem } = study.run;
  const isFaulty = problem?.control === name;
  return (
    <>
      <div class="field">
        <label for={name}>{label}</label>
        <input
          id={name}
          type="text"
          inputMode="decimal"
          autocomplete="off"
          placeholder={hint}
          value={study.form[name]}
          aria-invalid={isFaulty}
          aria-describedby={isFaulty ? PROBLEM_ID : undefined}
          onInput={({ currentTarget }) => study.change({ [name]: currentTarget.value })}
        />
      </div>
      <ProblemNote problem={problem} control={name} />
    </>
  );
}

export function Choice<Name extends "formulation" | "outages">({
  study,
  name,
  label,
  titles,
}: FieldProps<Name> & { titles: Readonly<Record<Form[Name], string>> }) {
  return (
    <div class="field">
      <label for={name}>{label}</label>
      <select
        id={name}
        value={study.form[name]}
        onChange={({ currentTarget }) => study.change({ [name]: currentTarget.value })}
      >
        {Object.entries<string>(titles).map(([value, title]) => (
          <option key={value} value={value}>
            {title}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Checkbox({
  study,
  name,
  label,
  hint,
  disabled,
}: FieldProps<Switch> & { disabled?: boolean }) {
  return (
    <div class="check">
      <input
        id={name}
        type="checkbox"
        checked={study.form[name]}
        disabled={disabled}
        aria-describedby={`${name}-hint`}
        onChange={({ currentTarget }) => study.change({ [name]: currentTarget.checked })}
      />
      <label for={name}>{label}</label>
      <small id={`${name}-hint`}>{hint}</small>
    </div>
  );
}
