"use strict";
// Folding and search for the HTML report. Without this script the whole report is still there to read.
const FOLDED_FROM = 200; // claims; a larger tree starts with only its top claims unfolded
const search = document.getElementById("search");
const nodes = [];
const ancestors = [];
for (const item of document.querySelectorAll("#tree li")) {
  ancestors.length = Number(item.dataset.depth);
  const section = document.getElementById(item.querySelector("a").hash.slice(1));
  const node = { item, section, parent: ancestors.at(-1), open: true };
  if (node.parent && !node.parent.button) addButton(node.parent);
  ancestors.push(node);
  nodes.push(node);
}

function addButton(node) {
  node.button = document.createElement("button");
  node.button.type = "button";
  node.button.setAttribute("aria-label", `Claims beneath ${node.item.querySelector("a").textContent}`);
  node.button.addEventListener("click", () => {
    node.open = !node.open;
    refresh();
  });
  node.item.prepend(node.button);
}

function plain(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

function setHidden(element, hidden) {
  if (element && element.hidden !== hidden) element.hidden = hidden;
}

// A search shows the claims that have every word, and in the tree the path down to each.
function refresh() {
  const words = plain(search.value).split(/\s+/).filter(Boolean);
  for (const node of nodes) {
    if (words.length) node.text ??= plain((node.section ?? node.item).textContent);
    node.wanted = node.matches = words.every((word) => node.text.includes(word));
  }
  for (const node of [...nodes].reverse()) {
    if (node.wanted && node.parent) node.parent.wanted = true;
  }
  for (const node of nodes) {
    node.shown = node.wanted && (!node.parent || (node.parent.shown && node.parent.open));
    setHidden(node.item, !node.shown);
    setHidden(node.section, !node.matches);
    node.button?.setAttribute("aria-expanded", node.open);
  }
  const found = nodes.filter((node) => node.matches).length;
  document.getElementById("matches").value = words.length ? `${found} of ${nodes.length} match` : "";
}

function openWhere(test) {
  for (const node of nodes) node.open = test(node);
  refresh();
}

search.addEventListener("input", () => openWhere(() => true));
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter") nodes.find((node) => node.matches)?.section?.scrollIntoView();
});
document.getElementById("unfold").addEventListener("click", () => openWhere(() => true));
document.getElementById("fold").addEventListener("click", () => openWhere(() => false));
// A link to a claim that the search has hidden would lead nowhere, so following it ends the search.
document.addEventListener("click", (event) => {
  const href = event.target.closest("a")?.getAttribute("href");
  if (href?.startsWith("#") && document.getElementById(href.slice(1))?.hidden) {
    search.value = "";
    refresh();
  }
});
document.querySelector("#side .tools").hidden = false;
openWhere((node) => nodes.length < FOLDED_FROM || !node.parent);
