import { render } from "preact";
import { App } from "./app.tsx";
import "./styles/page.css";
import "./styles/controls.css";
import "./styles/results.css";

render(<App />, document.body);
