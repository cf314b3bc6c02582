import { FilePanel } from "./controls/file-panel.tsx";
import { SettingsForm } from "./controls/settings-form.tsx";
import { Results } from "./results/results.tsx";
import { useStudy } from "./use-study.ts";

export function App() {
  const study = useStudy();
  return (
    <>
      <header class="masthead">
        <h1>
          <img src="./icon.svg" alt="" width="26" height="26" />
          Nadir
        </h1>
        <p>The cheapest dispatch that survives an outage and keeps the frequency above a floor.</p>
        <p class="privacy">Runs in this browser. Your files stay on your computer.</p>
        <a class="skip" href="#results">
          Go to the results
        </a>
      </header>
      <main class="layout">
        <div class="controls">
          <FilePanel study={study} />
          <SettingsForm study={study} />
        </div>
        <Results study={study} />
      </main>
    </>
  );
}
