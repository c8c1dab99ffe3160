import { render } from "preact";
import { App } from "./shell/app.js";
import { applySavedTheme } from "./shell/theme.js";

// The script blocks the first paint for this, so that a dark page never flashes white.
applySavedTheme();
addEventListener("DOMContentLoaded", () => render(<App />, document.getElementById("app") as HTMLElement));
