import type { Formulation } from "@nadir/onnx";
import type { Outages } from "../files/file-roles.ts";

/** The form as it stands, with numbers as they were typed. */
export interface Form {
  readonly formulation: Formulation;
  readonly minFrequency: string;
  readonly nominalFrequency: string;
  readonly bestEffort: boolean;
  readonly postOutageLimits: boolean;
  readonly refine: boolean;
  /** "auto" leaves them to the files. */
  readonly outages: Exclude<Outages, "listed"> | "auto";
  readonly saturating: boolean;
  readonly slackPrice: string;
  readonly skipUnknownModels: boolean;
}

export type NumberField = "minFrequency" | "nominalFrequency" | "slackPrice";

/** A number that is left empty takes its default. */
export type Settings = Omit<Form, NumberField> & Readonly<Record<NumberField, number | undefined>>;

export const OUTAGE_TITLES: Readonly<Record<Outages, string>> = {
  listed: "The .con file",
  none: "None: plain OPF",
  units: "Each unit",
  "n-1": "N-1",
};

const ADVICE: Readonly<Record<NumberField, string>> = {
  minFrequency: "The floor must be empty, or a number of Hz above 0 such as 59.4.",
  nominalFrequency: "The frequency must be empty, or a number of Hz above 0 such as 50.",
  slackPrice: "The price must be empty, or a number above 0 such as 1000.",
};

export const DEFAULT_FORM: Form = {
  formulation: "gray-box",
  minFrequency: "",
  nominalFrequency: "",
  bestEffort: false,
  postOutageLimits: true,
  refine: false,
  outages: "auto",
  saturating: false,
  slackPrice: "",
  skipUnknownModels: false,
};

/** The settings, or what is wrong with the first faulty field. */
export function readForm(form: Form): Settings | { readonly field: NumberField; readonly message: string } {
  const numbers = {
    minFrequency: readPositive(form.minFrequency),
    nominalFrequency: readPositive(form.nominalFrequency),
    // "1,000" could be a thousand or one, so only a frequency takes a decimal comma.
    slackPrice: form.slackPrice.includes(",") ? undefined : readPositive(form.slackPrice),
  };
  const field = (Object.keys(numbers) as NumberField[]).find(
    (name) => numbers[name] === undefined && form[name].trim() !== "",
  );
  return field ? { field, message: ADVICE[field] } : { ...form, ...numbers };
}

function readPositive(text: string): number | undefined {
  const number = Number(text.replace(",", "."));
  return /^[\d\s.,e+-]+$/i.test(text) && number > 0 && Number.isFinite(number) ? number : undefined;
}
