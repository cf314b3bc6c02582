import { useLayoutEffect, useReducer, useState } from "preact/hooks";
import { addFiles } from "./files/add-files.ts";
import { EXAMPLE_FILES } from "./files/example-files.ts";
import { fileFor, type InputFile } from "./files/file-roles.ts";
import { advance, IDLE } from "./solve/run-state.ts";
import { DEFAULT_FORM, type Form, readForm } from "./solve/settings.ts";
import { SolverThread } from "./solve/solver-thread.ts";

const thread = new SolverThread();
const NOTHING_SAID = { notice: "", refusals: [] as readonly string[] };

/** The page's whole state. Any change of input ends the run and removes its results, so they always belong together. */
export function useStudy() {
  const [files, setFiles] = useState(EXAMPLE_FILES);
  const [form, setForm] = useState(DEFAULT_FORM);
  const [feedback, setFeedback] = useState(NOTHING_SAID);
  const [run, dispatch] = useReducer(advance, IDLE);

  const clear = (): void => {
    thread.cancel();
    dispatch({ type: "cleared" });
  };
  const replaceFiles = (next: readonly InputFile[], said = NOTHING_SAID): void => {
    setFeedback(said);
    if (next === files) return;
    clear();
    setFiles(next);
    if (!fileFor(next, "dyr")) setForm((last) => ({ ...last, refine: false }));
  };
  const start = (inputs: readonly InputFile[], typed: Form): void => {
    setFeedback(NOTHING_SAID);
    const settings = readForm(typed);
    if ("field" in settings) {
      dispatch({ type: "failed", problem: { control: settings.field, message: settings.message } });
      return;
    }
    dispatch({ type: "started" });
    thread.start({ files: inputs, settings }, dispatch);
  };
  const solveExample = (): void => {
    setFiles(EXAMPLE_FILES);
    setForm(DEFAULT_FORM);
    start(EXAMPLE_FILES, DEFAULT_FORM);
  };
  useLayoutEffect(solveExample, []);

  return {
    files,
    form,
    feedback,
    run,
    isExample: files === EXAMPLE_FILES,
    solveExample,
    solve: (): void => start(files, form),
    askForOutage: (name: string): void => thread.askForOutage(name),
    cancel(): void {
      thread.cancel();
      dispatch({ type: "cancelled" });
    },
    change(part: Partial<Form>): void {
      clear();
      setForm((last) => ({ ...last, ...part }));
    },
    add(offered: readonly File[]): void {
      const { files: next, ...said } = addFiles(files, offered);
      replaceFiles(next, said);
    },
    remove(...removed: readonly InputFile[]): void {
      const notice = `Removed ${removed.length === 1 ? removed[0].name : "all files"}.`;
      replaceFiles(
        files.filter((file) => !removed.includes(file)),
        { notice, refusals: [] },
      );
    },
  };
}

export type StudyState = ReturnType<typeof useStudy>;
