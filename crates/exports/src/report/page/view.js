// Pans and zooms the map, by mouse, touch and keys.
//
// A move only changes the sheet's transform, which the browser shows without drawing anything again. Once the map has
// rested, the sheet takes its new size, and so is sharp. Then this sends `map-changed`. It answers `reveal`, whose
// detail is a box on the screen.

/** In pixels: the widest sheet, the step of an arrow key, and the longest scale bar. */
const WIDEST = 56000;
const KEY_STEP = 80;
const LONGEST_BAR = 130;
/** A press that moves farther than this is no click. */
const SLOP = 5;
const REST_MS = 120;
/** What is revealed takes this share of the frame, unless that would enlarge the map more than so many times. */
const REVEALED_SHARE = 0.6;
const REVEALED_ZOOM = 24;

const frame = /** @type {HTMLElement} */ (document.querySelector(".frame"));
const sheet = /** @type {HTMLElement} */ (document.querySelector(".sheet"));
const bar = /** @type {HTMLElement} */ (document.querySelector(".scale.moving"));
const aspect = Number(getComputedStyle(frame).getPropertyValue("--aspect"));
const leastWeight = Number(getComputedStyle(sheet).getPropertyValue("--weight"));

/** The point of the sheet that is in the middle of the frame, as shares of its width and height. */
const centre = { x: 0.5, y: 0.5 };
let zoom = 1;
let size = { width: 1, height: 1 };
let drawnWidth = 0;
let resting = 0;

function fittingWidth() {
  return Math.min(size.width, size.height * aspect);
}

/** @param {number} value @param {number} least @param {number} most */
function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

function place() {
  const width = zoom * fittingWidth();
  // The whole map stays near the middle. An enlarged one may go a little past its edge, where zones and land go on.
  const freedom = clamp(0.5 * (zoom - 1), 0.1, 0.7);
  centre.x = clamp(centre.x, 0.5 - freedom, 0.5 + freedom);
  centre.y = clamp(centre.y, 0.5 - freedom, 0.5 + freedom);
  const left = Math.round(size.width / 2 - centre.x * width);
  const top = Math.round(size.height / 2 - (centre.y * width) / aspect);
  sheet.style.transform = `translate(${left}px, ${top}px) scale(${width / drawnWidth})`;

  const perPixel = Number(sheet.dataset.span) / width;
  const power = 10 ** Math.floor(Math.log10(LONGEST_BAR * perPixel));
  const length = [5, 2].map((digit) => digit * power).find((round) => round <= LONGEST_BAR * perPixel) ?? power;
  const [number, unit] = sheet.dataset.unit && length >= 1000 ? [length / 1000, "km"] : [length, sheet.dataset.unit];
  bar.textContent = `${number.toLocaleString("en", { maximumSignificantDigits: 1 })} ${unit}`;
  bar.style.width = `${length / perPixel}px`;
}

function settle() {
  drawnWidth = zoom * fittingWidth();
  sheet.style.width = `${drawnWidth}px`;
  sheet.style.setProperty("--weight", Math.min(1, leastWeight * (drawnWidth / 700) ** 0.35).toFixed(1));
  place();
  document.dispatchEvent(new Event("map-changed"));
}

function show() {
  place();
  clearTimeout(resting);
  resting = setTimeout(settle, REST_MS);
}

/** @param {number} right @param {number} down in pixels */
function pan(right, down) {
  const width = zoom * fittingWidth();
  centre.x -= right / width;
  centre.y -= (down * aspect) / width;
}

/**
 * @param {number} factor
 * @param {{ x: number, y: number }} [fixed] the point of the screen that stays, or else the middle
 */
function enlarge(factor, fixed) {
  const box = frame.getBoundingClientRect();
  const right = fixed ? fixed.x - box.left - box.width / 2 : 0;
  const down = fixed ? fixed.y - box.top - box.height / 2 : 0;
  pan(-right, -down);
  zoom = clamp(zoom * factor, 1, WIDEST / fittingWidth());
  pan(right, down);
}

function showAll() {
  zoom = 1;
  Object.assign(centre, { x: 0.5, y: 0.5 });
}

/** @type {Map<number, { x: number, y: number }>} */
const pointers = new Map();
let travelled = 0;

/** The middle of the fingers that are down, and how far apart they are. */
function grip() {
  const [first = { x: 0, y: 0 }, second = first] = pointers.values();
  const spread = Math.hypot(first.x - second.x, first.y - second.y);
  return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, spread };
}

/** @param {Event} event */
function isOnButton(event) {
  return event.target instanceof Element && event.target.closest("button") !== null;
}

frame.addEventListener("pointerdown", (event) => {
  if (event.button !== 0 || isOnButton(event)) return;
  if (pointers.size === 0) travelled = 0;
  pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
});
addEventListener("pointermove", (event) => {
  if (!pointers.has(event.pointerId)) return;
  const before = grip();
  pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
  const after = grip();
  travelled += Math.hypot(after.x - before.x, after.y - before.y);
  frame.classList.toggle("dragged", travelled > SLOP);
  pan(after.x - before.x, after.y - before.y);
  if (before.spread > 0 && after.spread > 0) enlarge(after.spread / before.spread, after);
  show();
});
for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
  addEventListener(end, (event) => {
    pointers.delete(event.pointerId);
    // After the click that ends the drag, which must not pick anything.
    if (pointers.size === 0) setTimeout(() => frame.classList.remove("dragged"));
  });
}
frame.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad comes as small turns of the wheel, with the control key.
    enlarge(2 ** clamp(-pixels / (event.ctrlKey ? 60 : 240), -1, 1), { x: event.clientX, y: event.clientY });
    show();
  },
  { passive: false },
);
frame.addEventListener("dblclick", (event) => {
  if (isOnButton(event)) return;
  enlarge(2, { x: event.clientX, y: event.clientY });
  show();
});

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: () => pan(KEY_STEP, 0),
  ArrowRight: () => pan(-KEY_STEP, 0),
  ArrowUp: () => pan(0, KEY_STEP),
  ArrowDown: () => pan(0, -KEY_STEP),
  "+": () => enlarge(2),
  "=": () => enlarge(2),
  "-": () => enlarge(0.5),
  0: showAll,
};
frame.addEventListener("keydown", (event) => {
  const action = KEYS[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
  show();
});
for (const button of frame.querySelectorAll("button")) {
  button.addEventListener("click", () => {
    KEYS[button.value]?.();
    show();
  });
}

document.addEventListener("reveal", (event) => {
  const box = /** @type {CustomEvent<DOMRect>} */ (event).detail;
  const map = sheet.getBoundingClientRect();
  const factor = REVEALED_SHARE * Math.min(size.width / box.width, size.height / box.height);
  zoom = clamp(zoom * factor, 1, Math.min(REVEALED_ZOOM, WIDEST / fittingWidth()));
  centre.x = (box.left + box.width / 2 - map.left) / map.width;
  centre.y = (box.top + box.height / 2 - map.top) / map.height;
  settle();
});

function measure() {
  if (frame.clientWidth === 0 || matchMedia("print").matches) return;
  size = { width: frame.clientWidth, height: frame.clientHeight };
  settle();
}

document.body.classList.add("live");
measure();
new ResizeObserver(measure).observe(frame);
