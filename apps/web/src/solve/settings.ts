import type { Formulation } from "@nadir/onnx";

/** The form as it stands, with numbers as they were typed. */
export interface Form {
  readonly formulation: Formulation;
  readonly minFrequency: string;
  readonly postOutageLimits: boolean;
  readonly refine: boolean;
  readonly everyOutage: boolean;
  readonly saturating: boolean;
  readonly slackPrice: string;
  readonly skipUnknownModels: boolean;
}

export interface Settings extends Omit<Form, NumberField> {
  readonly minFrequency: number;
  readonly slackPrice: number | undefined;
}

export type NumberField = "minFrequency" | "slackPrice";

export const DEFAULT_FORM: Form = {
  formulation: "gray-box",
  minFrequency: "59.4",
  postOutageLimits: true,
  refine: false,
  everyOutage: false,
  saturating: false,
  slackPrice: "",
  skipUnknownModels: false,
};

/** The settings, or what is wrong with the first faulty field. */
export function readForm(form: Form): Settings | { readonly field: NumberField; readonly message: string } {
  const minFrequency = readPositive(form.minFrequency);
  if (minFrequency === undefined)
    return { field: "minFrequency", message: "The floor must be a number of Hz above 0, such as 59.4." };
  // "1,000" could be a thousand or one, so only the floor takes a decimal comma.
  const slackPrice = form.slackPrice.includes(",") ? undefined : readPositive(form.slackPrice);
  if (slackPrice === undefined && form.slackPrice.trim() !== "")
    return { field: "slackPrice", message: "The price must be empty, or a number above 0 such as 1000." };
  return { ...form, minFrequency, slackPrice };
}

function readPositive(text: string): number | undefined {
  const number = Number(text.replace(",", "."));
  return /^[\d\s.,e+-]+$/i.test(text) && number > 0 && Number.isFinite(number) ? number : undefined;
}
