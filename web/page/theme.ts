// Every page of the site loads this before it is drawn, so that the chosen theme does not flash.

import { restoreTheme, toggleTheme } from "../../src/trace/views.js";

restoreTheme();
addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.id === "theme") toggleTheme();
});
