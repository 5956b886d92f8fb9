// Uses a page as a visitor would, through events, and reports what the page then shows.
/* exported report, visitPlane, visitSpace */

const screenCanvas = /** @type {HTMLCanvasElement} */ (document.querySelector("#view"));

// A headless browser draws no frames of its own accord.
window.requestAnimationFrame = (paint) => setTimeout(paint, 0);

/** @returns {Promise<void>} */
function settled() {
  return new Promise((resume) => setTimeout(resume, 400));
}

/**
 * Sends a pointer event at an offset from the middle of the canvas.
 * @param {string} type
 * @param {number} right
 * @param {number} down
 */
function pointer(type, right, down) {
  const box = screenCanvas.getBoundingClientRect();
  const [clientX, clientY] = [box.left + box.width / 2 + right, box.top + box.height / 2 + down];
  screenCanvas.dispatchEvent(new PointerEvent(type, { clientX, clientY, bubbles: true }));
}

/**
 * @param {number} right
 * @param {number} down
 */
function dragBy(right, down) {
  pointer("pointerdown", 0, 0);
  pointer("pointermove", right, down);
  pointer("pointerup", right, down);
}

/**
 * The number of painted pixels whose red exceeds their blue, and of the other painted ones.
 * @returns {Promise<[number, number]>}
 */
async function warmAndCool() {
  await settled();
  const pen = /** @type {CanvasRenderingContext2D} */ (screenCanvas.getContext("2d"));
  const { data } = pen.getImageData(0, 0, screenCanvas.width, screenCanvas.height);
  /** @type {[number, number]} */
  const counts = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] > 50) counts[data[at] > data[at + 2] ? 0 : 1]++;
  }
  return counts;
}

/**
 * @param {number} right
 * @param {number} down
 * @returns {string} what the page says about the cell there
 */
function cellThere(right, down) {
  pointer("pointermove", right, down);
  return [...document.querySelectorAll("#details dd")].map((fact) => fact.textContent).join(" | ");
}

/** @returns {Promise<string[]>} */
async function visitPlane() {
  const unit = (Math.min(screenCanvas.clientWidth, screenCanvas.clientHeight) - 112) / 4;
  const [before] = await warmAndCool();
  const lines = [cellThere(0, 0)];
  lines.push(`neighbours light up: ${(await warmAndCool())[0] > before + 1000}`);
  lines.push(cellThere(0, -unit), cellThere(unit, 0), cellThere(1.5 * unit, 0));
  dragBy(unit, 0);
  lines.push(`after a pan: ${cellThere(0, 0)}`);
  const { left, top, width, height } = screenCanvas.getBoundingClientRect();
  const wheel = { clientX: left + width / 2, clientY: top + height / 2, deltaY: -1000 };
  screenCanvas.dispatchEvent(new WheelEvent("wheel", wheel));
  return [...lines, `after a zoom: ${cellThere(2 * unit, 0)}`];
}

/** @returns {Promise<string[]>} */
async function visitSpace() {
  const labels = [...document.querySelectorAll("#legend label")];
  const seen = async () => (await warmAndCool()).map((count) => count > 1000).join();
  const lines = [labels.map((label) => label.textContent).join(" | "), `both: ${await seen()}`];
  labels[0].querySelector("input")?.click();
  lines.push(`without the lower ball: ${await seen()}`);
  labels[0].querySelector("input")?.click();
  dragBy(0, 300);
  return [...lines, `from above: ${await seen()}`];
}

/** @param {() => Promise<string[]>} visit */
async function report(visit) {
  const lines = await visit().catch((error) => [String(error)]);
  const output = Object.assign(document.createElement("pre"), { id: "report" });
  document.body.appendChild(output).textContent = `${lines.join("\n")}\n`;
}
