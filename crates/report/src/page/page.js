"use strict";
const byId = (id) => document.getElementById(id);

// Pointing: every shape and row of one job, or of one path of a front, lights up together.
const tip = byId("tip");
let lit = [];

function describe(shape) {
  const row = document.querySelector(`#items tr[data-item="${shape.dataset.item}"]`);
  if (!row) return "";
  const cells = [...row.cells];
  const text = (cell) => [...cell.childNodes].map(part).join("");
  const part = (node) => (node.previousSibling && node.tagName === "SMALL" ? `(${node.textContent})` : node.textContent);
  const words = cells.filter((cell) => !cell.dataset.label).map(text);
  const figures = cells.filter((cell) => cell.dataset.label).map((cell) => `${cell.dataset.label}: ${text(cell)}`);
  const machine = shape.parentNode.dataset.machine;
  const due = document.querySelector(`#due tr[data-item="${shape.dataset.item}"]`)?.cells;
  const lateness = due?.[1].querySelector(".late") ? "late by " : "";
  const deadline = due ? [`due ${due[2].textContent}, ${lateness}${due[1].textContent}`] : [];
  return [...words, ...(machine ? [figures[machine]] : figures.slice(0, 8)), ...deadline].join("\n");
}

function point(shape) {
  lit.forEach((element) => element.classList.remove("lit"));
  lit = shape ? document.querySelectorAll(`[data-item="${shape.dataset.item}"]`) : [];
  lit.forEach((element) => element.classList.add("lit"));
  document.body.classList.toggle("pointing", Boolean(shape));
  tip.textContent = shape instanceof SVGElement ? describe(shape) : "";
  tip.hidden = !tip.textContent;
}

function moveTip({ clientX, clientY }) {
  const beside = (at, size, room) => Math.max(0, at + 16 + size < room ? at + 16 : at - 12 - size);
  tip.style.left = `${beside(clientX, tip.offsetWidth, innerWidth)}px`;
  tip.style.top = `${beside(clientY, tip.offsetHeight, innerHeight)}px`;
}

document.addEventListener("pointerover", (event) => {
  point(event.target.closest("[data-item]"));
  moveTip(event);
});
document.addEventListener("pointermove", moveTip);
document.documentElement.addEventListener("mouseleave", () => point(null));

// Tables: a long one shows its first rows until the reader asks for all, and one that is too wide for
// its card is laid out in blocks. Print has all rows.
const FIRST_ROWS = 12;
// The width of a card in print, for letters of the size that they have on a screen.
const PRINTED_WIDTH = 1020;
const tables = [...document.querySelectorAll("table.grid")];
for (const table of tables) {
  const rows = [...table.tBodies[0].rows];
  if (rows.length <= 2 * FIRST_ROWS) continue;
  rows.slice(FIRST_ROWS).forEach((row) => row.classList.add("further"));
  const button = Object.assign(document.createElement("button"), { className: "more" });
  const fold = () => {
    const isFolded = table.classList.toggle("folded");
    button.textContent = isFolded ? `Show all ${rows.length} rows` : `Show only ${FIRST_ROWS} rows`;
  };
  button.onclick = fold;
  fold();
  table.after(button);
}

function fit(room) {
  for (const table of tables) {
    const isFolded = table.classList.contains("folded");
    table.classList.remove("blocks", "folded");
    table.style.width = "min-content";
    const isTooWide = table.offsetWidth > (room ?? table.previousElementSibling.offsetWidth);
    table.style.width = "";
    table.classList.toggle("blocks", isTooWide);
    table.classList.toggle("folded", isFolded);
  }
}
fit();
addEventListener("resize", () => matchMedia("print").matches || fit());
addEventListener("beforeprint", () => fit(PRINTED_WIDTH));
addEventListener("afterprint", () => fit());

// Zoom: the plot is drawn in shares of its width, with ticks and labels for each level.
if (byId("gantt")) {
  const [gantt, scroller, plot] = ["gantt", "scroller", "plot"].map(byId);
  const deepest = plot.querySelectorAll("g[class^=at]").length - 1;
  let level = 0;

  // The moment under `clientX`, or else in the middle, stays where it is.
  const zoom = (wanted, clientX) => {
    const box = scroller.getBoundingClientRect();
    const anchor = clientX === undefined ? box.width / 2 : clientX - box.left;
    const share = (scroller.scrollLeft + anchor) / scroller.scrollWidth;
    level = Math.min(Math.max(wanted, 0), deepest);
    gantt.dataset.zoom = level;
    gantt.style.setProperty("--zoom", 2 ** level);
    scroller.scrollLeft = share * scroller.scrollWidth - anchor;
    byId("zoom-level").textContent = `${2 ** level}×`;
    byId("zoom-out").disabled = level === 0;
    byId("zoom-in").disabled = level === deepest;
  };
  byId("zoom-in").onclick = () => zoom(level + 1);
  byId("zoom-out").onclick = () => zoom(level - 1);
  byId("zoom-fit").onclick = () => zoom(0);
  scroller.ondblclick = (event) => zoom(level + (event.shiftKey ? -1 : 1), event.clientX);
  addEventListener("beforeprint", () => zoom(0));

  // A pinch sends many small turns where a wheel sends one large one.
  let turned = 0;
  const turn = (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    turned += event.deltaY;
    if (Math.abs(turned) < 40) return;
    zoom(level - Math.sign(turned), event.clientX);
    turned = 0;
  };
  scroller.addEventListener("wheel", turn, { passive: false });
}
