"use strict";
const all = (selector) => [...document.querySelectorAll(selector)];
const [buttons, nodes, edges] = [all("#filter button"), all("#graph a"), all("#graph path")];
const idOf = (node) => node.getAttribute("href").slice(1);
const chosen = () => location.hash.slice(1);
const has = (claim, verdict) => !verdict || (claim.dataset.verdict || "").split(" ").includes(verdict);

function filter(verdict) {
  for (const button of buttons) button.setAttribute("aria-pressed", button.value === verdict);
  for (const item of all(".part article, .part figure")) item.hidden = !has(item, verdict);
  for (const part of all(".part")) part.hidden = Boolean(verdict) && !part.querySelector("article:not([hidden])");
  for (const node of nodes) node.classList.toggle("faint", document.getElementById(idOf(node))?.hidden ?? false);
}

// The edges that lead from a claim, one way, however far.
function reach(id, near, far, found = new Set()) {
  for (const edge of edges) {
    if (edge.dataset[near] === id && !found.has(edge)) reach(edge.dataset[far], near, far, found.add(edge));
  }
  return found;
}

function trace(id) {
  const chain = new Set([...reach(id, "to", "from"), ...reach(id, "from", "to")]);
  const ids = new Set([...chain].flatMap((edge) => [edge.dataset.from, edge.dataset.to]));
  for (const edge of edges) edge.classList.toggle("traced", chain.has(edge));
  for (const node of nodes) node.classList.toggle("traced", ids.has(idOf(node)));
  document.getElementById("graph")?.classList.toggle("tracing", chain.size > 0);
}

for (const button of buttons) {
  button.addEventListener("click", () => {
    filter(button.getAttribute("aria-pressed") === "true" ? "" : button.value);
    const first = document.querySelector(".part:not([hidden])");
    if (first && button.getBoundingClientRect().top < 20) first.scrollIntoView();
  });
}
for (const node of nodes) {
  for (const event of ["mouseenter", "focus"]) node.addEventListener(event, () => trace(idOf(node)));
  for (const event of ["mouseleave", "blur"]) node.addEventListener(event, () => trace(chosen()));
}
// A link to a claim that the filter hides lifts the filter, before the browser scrolls.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link && document.getElementById(idOf(link))?.hidden) filter("");
});
addEventListener("hashchange", () => trace(chosen()));
document.getElementById("filter")?.removeAttribute("hidden");
trace(chosen());
