// Shows as much of each pin and label as there is room for. It follows the rules of `drawing/marks.rs`, at the size
// that the map has now.

/** In pixels: half a pin, the mean width of a letter, and the least width of an area that is named. */
const PIN = 10;
const LETTER = 6.6;
const NAMED_FROM = 24;
const LONGEST_LABEL = 24;
const MOST_NAMED = 15;
const MOST_NUMBERED = 80;
/** The size of the map on A4, in pixels. */
const PAPER = { width: 695, height: 476 };

/** @typedef {{ x: number, y: number, halfWidth: number, halfHeight: number }} Box */

const frame = /** @type {HTMLElement} */ (document.querySelector(".frame"));
const sheet = /** @type {HTMLElement} */ (document.querySelector(".sheet"));

/** @param {Element | null} text */
function halfWidthOf(text) {
  return 0.5 * LETTER * Math.min(text?.textContent?.length ?? 0, LONGEST_LABEL);
}

/**
 * @param {DOMRect} map where the sheet is
 * @param {DOMRect} view what the reader sees of it
 */
function arrange(map, view) {
  /** @type {Box[]} */
  const taken = [];
  /** @param {Box} box */
  const take = (box) => {
    const isFree = taken.every(
      (other) =>
        Math.abs(other.x - box.x) > other.halfWidth + box.halfWidth ||
        Math.abs(other.y - box.y) > other.halfHeight + box.halfHeight,
    );
    if (isFree) taken.push(box);
    return isFree;
  };
  /** @param {string} selector */
  const inView = (selector) =>
    [.../** @type {NodeListOf<HTMLElement>} */ (sheet.querySelectorAll(selector))]
      .map((mark) => ({
        mark,
        x: map.left + (map.width * Number.parseFloat(mark.style.left)) / 100,
        y: map.top + (map.height * Number.parseFloat(mark.style.top)) / 100,
      }))
      .filter(({ x, y }) => x > view.left - PIN && x < view.right + PIN && y > view.top - PIN && y < view.bottom + PIN);

  const pins = inView(document.body.classList.contains("comparing") ? ".pin.bought" : ".plan .pin");
  const half = 0.8 * PIN;
  const numbered = pins.map(
    ({ x, y }) => pins.length <= MOST_NUMBERED && take({ x, y, halfWidth: half, halfHeight: half }),
  );
  pins.forEach(({ mark, x, y }, index) => {
    const halfWidth = halfWidthOf(mark.querySelector("bdi"));
    const offset = PIN + 2 + halfWidth;
    const fits = (/** @type {number} */ side) =>
      x + side * (offset + halfWidth) > view.left &&
      x + side * (offset + halfWidth) < view.right &&
      take({ x: x + side * offset, y, halfWidth, halfHeight: 0.7 * PIN });
    const side = numbered[index] && halfWidth > 0 && pins.length <= MOST_NAMED ? [1, -1].find(fits) : undefined;
    mark.classList.toggle("left", side === -1);
    mark.dataset.room = side ? "name" : numbered[index] ? "number" : "dot";
  });
  for (const { mark, x, y } of inView(".label")) {
    const detail = mark.querySelector("small");
    const halfWidth = Math.max(halfWidthOf(mark.querySelector("bdi")), 0.85 * halfWidthOf(detail));
    const isWide = Number(mark.dataset.width) * map.width >= NAMED_FROM;
    mark.dataset.room = isWide && take({ x, y, halfWidth, halfHeight: (detail ? 1.4 : 0.7) * PIN }) ? "name" : "none";
  }
}

function arrangeOnScreen() {
  arrange(sheet.getBoundingClientRect(), frame.getBoundingClientRect());
}

document.addEventListener("map-changed", arrangeOnScreen);
addEventListener("afterprint", arrangeOnScreen);
addEventListener("beforeprint", () => {
  const aspect = sheet.offsetWidth / sheet.offsetHeight;
  const width = Math.min(PAPER.width, PAPER.height * aspect);
  const map = new DOMRect((PAPER.width - width) / 2, 0, width, width / aspect);
  arrange(map, new DOMRect(0, 0, PAPER.width, map.height));
});
