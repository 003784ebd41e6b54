"use strict";
// `names` and `lists` hold the long lists of the page, which are made into elements only on demand.
const { names, lists } = JSON.parse(document.getElementById("data").textContent);

function expand(button) {
  const nodes = lists[button.dataset.list].split(" ").flatMap((entry) => {
    const [name, state] = entry.split(":").map((digits) => parseInt(digits, 10));
    if (state === undefined) return [names[name] + " "];
    const link = document.createElement("a");
    link.href = "#s" + state;
    link.textContent = state;
    return [names[name] + "\u00a0", link, "\u2003"];
  });
  const span = document.createElement("span");
  nodes.forEach((node) => span.append(node));
  button.replaceWith(span);
}

function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  target.hidden = false;
  target.open = true;
  target.scrollIntoView();
}

function filter(query) {
  const words = query.toLowerCase().split(/\s+/);
  for (const entry of document.querySelectorAll("details")) {
    const title = entry.firstElementChild.textContent.toLowerCase();
    entry.hidden = !words.every((word) => title.includes(word));
  }
}

addEventListener("click", ({ target }) => target.dataset?.list && expand(target));
addEventListener("hashchange", reveal);
document.getElementById("filter").addEventListener("input", ({ target }) => filter(target.value));
reveal();
