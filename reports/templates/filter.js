"use strict";
const search = document.getElementById("search");
const only = document.getElementById("only");
const rows = [...document.querySelectorAll("[data-row]")];

function filter() {
  const words = search.value.toLowerCase().split(/\s+/);
  let showing = 0;
  for (const row of rows) {
    const text = `${row.dataset.row} ${row.textContent}`.toLowerCase();
    const wanted = !only.checked || "flagged" in row.dataset;
    const matches = wanted && words.every((word) => text.includes(word));
    row.classList.toggle("filtered", !matches);
    showing += matches;
  }
  for (const group of document.querySelectorAll("[data-group]")) {
    group.classList.toggle("filtered", !group.querySelector("[data-row]:not(.filtered)"));
  }
  document.getElementById("showing").textContent = `Showing ${showing} of ${rows.length} clauses`;
}

// A link to a clause must land on it, even while a filter hides it.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link && document.getElementById(link.hash.slice(1)).closest(".filtered")) {
    search.value = "";
    only.checked = false;
    filter();
  }
});
search.addEventListener("input", filter);
only.addEventListener("change", filter);
document.getElementById("filters").hidden = false;
filter();
