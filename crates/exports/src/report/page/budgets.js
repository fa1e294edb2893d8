// The slider. Each point of the chart lists its sites, and each site's pin, shore, sorties and row are already in the
// page, with its `data-site`. So another budget only changes which of them are `bought`.

const points = [.../** @type {NodeListOf<SVGElement>} */ (document.querySelectorAll(".point"))];
const slider = document.querySelector("#budget");

/** @param {ParentNode} parent @param {string} selector @param {string} text */
function say(parent, selector, text) {
  const element = parent.querySelector(selector);
  if (element) element.textContent = text;
}

/** @param {HTMLInputElement} slider */
function showBudget(slider) {
  const point = points[slider.valueAsNumber];
  if (!point) return;
  const { tip = "", change = "", sites = "", alone = "" } = point.dataset;
  const places = new Map(sites.split(" ").map((site, place) => [site, place]));
  const losses = alone.split(" ");
  for (const element of document.querySelectorAll("[data-site]")) {
    const place = places.get(element.getAttribute("data-site") ?? "");
    element.classList.toggle("bought", place !== undefined);
    if (place === undefined) continue;
    say(element, ".badge", String(place + 1));
    say(element, ".alone", losses[place] ?? "");
  }
  const isPlan = point.classList.contains("own");
  document.body.classList.toggle("comparing", !isPlan);
  for (const other of points) other.classList.toggle("shown", other === point);
  say(document, "#reading", tip);
  say(document, "#change", change);
  say(document, ".banner span", `Another budget: ${tip}`);
  slider.setAttribute("aria-valuetext", tip);
  document.dispatchEvent(new Event("map-changed"));
}

if (slider instanceof HTMLInputElement) {
  /** @param {string} value */
  const slideTo = (value) => {
    slider.value = value;
    slider.dispatchEvent(new Event("input"));
  };
  slider.addEventListener("input", () => showBudget(slider));
  document.querySelector(".banner button")?.addEventListener("click", () => slideTo(slider.defaultValue));
  /** @type {HTMLElement} */ (document.querySelector(".chart")).addEventListener("click", ({ clientX, clientY }) => {
    const distances = points.map((point) => {
      const { x, y, width, height } = point.getBoundingClientRect();
      return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
    });
    slideTo(String(distances.indexOf(Math.min(...distances))));
  });
  showBudget(slider);
}
