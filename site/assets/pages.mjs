// What every page needs beyond the theme.

import { highlight, highlightKey } from "./highlight.mjs";

for (const [language, colour] of Object.entries({ dash: highlight, expectation: highlightKey })) {
  for (const code of document.querySelectorAll(`[data-language=${language}] code`)) {
    code.replaceChildren(...code.textContent.split(/(?<=\n)/).flatMap(colour));
  }
}

// On a narrow screen the theme's menu is a label, which the keyboard cannot reach.
const menu = /** @type {HTMLElement} */ (document.querySelector(".md-header [for=__drawer]"));
Object.assign(menu, { tabIndex: 0, role: "button" });
