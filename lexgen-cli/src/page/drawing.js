// Turns a laid-out view into SVG.
/* exported draw */
"use strict";

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function addShape(parent, tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return parent.appendChild(element);
}

/**
 * @param {Element} parent
 * @param {View} view
 * @param {string} current The name of the shape to highlight.
 * @param {(kind: string, number: number) => void} choose
 */
function draw(parent, view, current, choose) {
  const svg = addShape(parent, "svg", { role: "img" });
  const marker = { id: "head", viewBox: "0 0 10 10", refX: 10, refY: 5, markerWidth: 7, markerHeight: 7, orient: "auto-start-reverse" };
  addShape(addShape(svg, "marker", marker), "path", { d: "M0 0 L10 5 L0 10 Z" });
  for (const [points, isReversed] of view.arrows) {
    const rest = points.length > 4 ? `S ${points.slice(4).join(" ")}` : "";
    const d = `M ${points[0]} C ${points.slice(1, 4).join(" ")} ${rest}`;
    addShape(svg, "path", { d, [isReversed ? "marker-start" : "marker-end"]: "url(#head)" });
  }
  for (const [text, [x, y]] of view.labels) {
    const lines = text.split("\n");
    for (const [index, line] of lines.entries()) {
      addShape(svg, "text", { class: "label", x, y: y + 14 * (index - (lines.length - 1) / 2) }).textContent = line;
    }
  }
  for (const [name, [x, y], [width, height]] of view.shapes) {
    const [kind, number] = name.split(" ");
    const group = addShape(svg, "g", { class: name === current ? "current" : "" });
    addShape(group, "rect", { x: x - width / 2, y: y - height / 2, width, height, rx: kind === "rule" ? 3 : width / 2 });
    addShape(group, "text", { x, y }).textContent = kind === "rule" ? name : number;
    group.addEventListener("click", () => choose(kind, Number(number)));
  }
  const box = /** @type {SVGSVGElement} */ (svg).getBBox();
  svg.setAttribute("viewBox", [box.x - 10, box.y - 10, box.width + 20, box.height + 20].join(" "));
  svg.setAttribute("width", String(box.width + 20));
}
