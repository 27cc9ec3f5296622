// @ts-check
// The report's search. Everything else on the page works without it.

/** With no more rules than this left, they open to their cases. */
const FEW_RULES = 5;

const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const overview = /** @type {HTMLElement} */ (document.getElementById("overview"));
const found = /** @type {HTMLElement} */ (document.getElementById("found"));

/**
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
function all(parent, selector) {
  return Array.from(parent.querySelectorAll(selector));
}

/**
 * A rule's id and title, or a case's name and description.
 * @param {HTMLElement} row
 * @returns {string}
 */
function wordsOf(row) {
  const parts = all(row, ":scope > summary > .name, :scope > .text > .description");
  return parts
    .map((part) => part.textContent)
    .join(" ")
    .toLowerCase();
}

/**
 * Leaves on show the cases that have every word, themselves or in their rule.
 * @returns {void}
 */
function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const rules = all(document, ".rule");
  for (const rule of rules) {
    const ruleWords = wordsOf(rule);
    const cases = all(rule, ".case");
    for (const row of cases) {
      const text = `${ruleWords} ${wordsOf(row)}`;
      row.hidden = !words.every((word) => text.includes(word));
    }
    rule.hidden = cases.every((row) => row.hidden);
  }
  for (const chapter of all(document, ".chapter")) {
    chapter.hidden = all(chapter, ".rule").every((rule) => rule.hidden);
  }
  const left = rules.filter((rule) => !rule.hidden).length;
  const isSearching = words.length > 0;
  for (const rule of rules) {
    rule.toggleAttribute("open", isSearching && !rule.hidden && left <= FEW_RULES);
  }
  overview.hidden = isSearching;
  found.textContent = isSearching ? `Found in ${left} of ${rules.length} rules.` : "";
}

search.addEventListener("input", filter);
search.hidden = false;
