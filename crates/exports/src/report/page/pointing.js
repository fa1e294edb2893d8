// Says what is pointed at, and lights up all that has its `data-key`: a row, and its place on the map.
// A click on a row takes the map there, and a click on the map brings the row into view.

/** A thin line is found from this far off, in pixels. */
const NEAR = [4, 8];
const TIP_OFFSET = 14;
const RING_PADDING = 12;
/** What is smaller than this on the map gets a ring. */
const SMALL = 110;
/** Lines and marks win over these, which are easy to hit. */
const AREAS = "g.zones, g.priorities, g.airspace, g.land, g.mainland, g.other-land";

const frame = /** @type {HTMLElement} */ (document.querySelector(".frame"));
const sheet = /** @type {HTMLElement} */ (document.querySelector(".sheet"));
const ring = /** @type {HTMLElement} */ (document.querySelector(".ring"));
const tip = /** @type {HTMLElement} */ (document.querySelector("#tip"));

/** @type {Map<string, Element[]>} */
const byKey = new Map();
for (const element of document.querySelectorAll("[data-key]")) {
  byKey.set(keyOf(element), [...(byKey.get(keyOf(element)) ?? []), element]);
}
/** What is lit now, and what a click has left lit. */
let lit = "";
let picked = "";

/** @param {Element | null | undefined} element */
function keyOf(element) {
  return element?.closest("[data-key]")?.getAttribute("data-key") ?? "";
}

/** @param {string} key */
function light(key) {
  if (key === lit) return;
  for (const element of byKey.get(lit) ?? []) element.classList.remove("lit");
  for (const element of byKey.get(key) ?? []) element.classList.add("lit");
  lit = key;
  ring.hidden = true;
}

/** The box on the screen round what the map shows of a key. @param {string} key */
function boxOf(key) {
  const drawn = (byKey.get(key) ?? []).filter((element) => sheet.contains(element) && element.getClientRects().length);
  const boxes = drawn.map((element) => element.getBoundingClientRect()).filter((box) => box.left || box.width);
  if (boxes.length === 0) return undefined;
  const left = Math.min(...boxes.map((box) => box.left));
  const top = Math.min(...boxes.map((box) => box.top));
  const right = Math.max(...boxes.map((box) => box.right));
  const bottom = Math.max(...boxes.map((box) => box.bottom));
  return new DOMRect(left, top, right - left, bottom - top);
}

/** A speck is hard to find on the map, even when it is lit. @param {string} key */
function lightFromRow(key) {
  light(key);
  ring.hidden = true;
  const box = boxOf(key);
  if (!box || Math.max(box.width, box.height) > SMALL) return;
  const map = sheet.getBoundingClientRect();
  ring.style.left = `calc(${(100 * (box.left - map.left)) / map.width}% - ${RING_PADDING}px)`;
  ring.style.top = `calc(${(100 * (box.top - map.top)) / map.height}% - ${RING_PADDING}px)`;
  ring.style.width = `calc(${(100 * box.width) / map.width}% + ${2 * RING_PADDING}px)`;
  ring.style.height = `calc(${(100 * box.height) / map.height}% + ${2 * RING_PADDING}px)`;
  ring.hidden = false;
}

/** @param {MouseEvent} event */
function pointedAt({ clientX, clientY }) {
  /** @param {number} right @param {number} down */
  const at = (right, down) =>
    document.elementFromPoint(clientX + right, clientY + down)?.closest("[data-tip], [data-key]");
  /** @param {Element | null | undefined} element */
  const isMark = (element) => element && !element.closest("tr") && !element.closest(AREAS);
  const under = at(0, 0);
  if (isMark(under)) return under;
  for (const step of NEAR) {
    const near = [at(step, 0), at(-step, 0), at(0, step), at(0, -step)].find(isMark);
    if (near) return near;
  }
  return under;
}

/** @param {MouseEvent} event */
function tell(event) {
  const element = frame.classList.contains("dragged") ? undefined : pointedAt(event);
  const told = [element, ...(byKey.get(keyOf(element)) ?? [])].find((own) => own?.hasAttribute("data-tip"));
  light(keyOf(element) || picked);
  tip.hidden = !told;
  if (!told) return element;
  const [first = "", ...rest] = (told.getAttribute("data-tip") ?? "").split("\n");
  tip.replaceChildren(Object.assign(document.createElement("b"), { textContent: first }), rest.join("\n"));
  tip.style.left = "0";
  const { offsetWidth, offsetHeight } = tip;
  const above = event.clientY - TIP_OFFSET - offsetHeight;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + TIP_OFFSET, innerWidth - offsetWidth - TIP_OFFSET))}px`;
  tip.style.top = `${above > 0 ? above : event.clientY + TIP_OFFSET}px`;
  return element;
}

function rest() {
  tip.hidden = true;
  light(picked);
}

for (const area of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".frame, .chart"))) {
  area.addEventListener("pointermove", (event) => (event.pointerType === "mouse" ? tell(event) : rest()));
  area.addEventListener("mouseleave", rest);
  area.addEventListener("wheel", rest, { passive: true });
}
addEventListener("scroll", () => Object.assign(tip, { hidden: true }), { passive: true });

frame.addEventListener("click", (event) => {
  if (frame.classList.contains("dragged") || (event.target instanceof Element && event.target.closest("button")))
    return;
  picked = keyOf(tell(event));
  light(picked);
  // Where the tables are under the map, going to a row would take the map out of view.
  const isBeside = getComputedStyle(frame.parentElement ?? frame).position === "sticky";
  const row = byKey.get(picked)?.find((element) => element.matches("tr"));
  if (isBeside) row?.scrollIntoView({ block: "center", behavior: "smooth" });
});

/** @param {string} key */
function goTo(key) {
  picked = key;
  // A site has no place to go to while its layer is switched off.
  const layer = byKey.get(key)?.[0]?.matches(".idle") && document.querySelector("#show-idle");
  if (layer instanceof HTMLInputElement) layer.checked = true;
  const box = boxOf(key);
  if (!box) return;
  document.dispatchEvent(new CustomEvent("reveal", { detail: box }));
  lightFromRow(key);
  frame.scrollIntoView({ block: "nearest", behavior: "smooth" });
}

for (const row of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("tr[data-key]"))) {
  row.addEventListener("mouseenter", () => lightFromRow(keyOf(row)));
  row.addEventListener("focus", () => lightFromRow(keyOf(row)));
  row.addEventListener("mouseleave", rest);
  row.addEventListener("click", () => goTo(keyOf(row)));
  row.addEventListener("keydown", (event) => event.key === "Enter" && goTo(keyOf(row)));
}

document.querySelector("#budget")?.addEventListener("input", () => {
  picked = "";
  rest();
});
