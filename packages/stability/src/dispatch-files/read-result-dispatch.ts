import { parseJson } from "@nadir/files/internal/json";
import { JsonRecord } from "@nadir/power/internal";
import type { StatedDispatch } from "./stated-dispatch.ts";

/** The operating point in the JSON result of `scopf` or `opf`. */
export function readResultDispatch(text: string, file: string | undefined): StatedDispatch {
  const result = new JsonRecord(parseJson(text, { file }), file);
  if (result.list("periods").length > 0)
    result.fail("it holds several periods, each with its own loads; solve one of them alone");
  if (!result.has("dispatch")) result.fail('it has no "dispatch", as a result of scopf or opf has');
  return {
    units: result.records("dispatch").map((unit) => ({
      bus: unit.number("bus"),
      id: unit.text("id") || "1",
      mw: unit.number("mw"),
      mvar: unit.has("mvar") ? unit.number("mvar") : undefined,
    })),
    buses: result
      .records(result.has("voltages") ? "voltages" : "buses")
      .filter((bus) => bus.has("vm"))
      .map((bus) => ({ bus: bus.number("bus"), vm: bus.number("vm") })),
    loadScale: result.positive("loadScale", 1),
    shed: result
      .records("shed")
      .filter((entry) => entry.text("contingency") === "")
      .map((entry) => ({ bus: entry.number("bus"), mw: entry.number("mw") })),
    transfers: result.records("transfers").map((line) => ({
      from: line.number("from"),
      to: line.number("to"),
      id: line.text("id"),
      mw: line.number("mw"),
    })),
    shunts: result
      .records("shunts")
      .filter((shunt) => shunt.text("contingency") === "")
      .map((shunt) => ({ bus: shunt.number("bus"), id: shunt.text("id"), mvar: shunt.number("mvar") })),
    status: result.text("status"),
  };
}
