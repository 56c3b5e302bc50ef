// Draws how a transfer compared with its track.
import { facts, html, svg } from "./dom.js";
import { percent, seconds } from "./format.js";

/** Up to this share of differing bits, a comparison agrees. Unrelated audio has a half. */
const AGREES = 0.3;
const TOP = 0.6;

/** Positions are percentages, so the drawing fills any width and its dots stay round. */
function plot({ bit_error_rates: points }, radius) {
  const first = points[0]?.at_seconds ?? 0;
  const last = points.at(-1)?.at_seconds ?? 0;
  const x = (at) => `${2 + 96 * (last > first ? (at - first) / (last - first) : 0.5)}%`;
  // A square-root scale, since good copies differ in a few bits of a hundred.
  const y = (rate) => `${98 - 96 * Math.sqrt(Math.min(rate, TOP) / TOP)}%`;
  const place = (point) => [x(point.at_seconds), y(point.bit_error_rate)];
  const agreeing = points.filter((point) => point.bit_error_rate <= AGREES).length;
  const drawing = svg(
    "svg.evidence",
    { role: "img", "aria-label": `${agreeing} of ${points.length} comparisons agree` },
    svg("rect.agrees", { y: y(AGREES), width: "100%", height: `${100 - parseFloat(y(AGREES))}%` }),
    svg("line.chance", { x2: "100%", y1: y(0.5), y2: y(0.5) }),
    points.slice(1).map((point, i) => {
      const [[x1, y1], [x2, y2]] = [place(points[i]), place(point)];
      return svg("line.trace", { x1, y1, x2, y2 });
    }),
    points.map((point) => {
      const [cx, cy] = place(point);
      const tip = `${seconds(point.at_seconds)}: ${percent(point.bit_error_rate)} of bits differ`;
      const selector = point.bit_error_rate <= AGREES ? "circle" : "circle.differs";
      return svg(selector, { cx, cy, r: radius }, svg("title", tip));
    }),
  );
  return { drawing, x, y, first, last };
}

export function spark(evidence) {
  return html("div.spark", plot(evidence, 1.6).drawing);
}

export function chart(evidence) {
  const { drawing, x, y, first, last } = plot(evidence, 3);
  for (const [rate, label] of [[0.5, "50%"], [AGREES, "30%"], [0.05, "5%"], [0, "0%"]]) {
    drawing.append(svg("text.left", { x: -8, y: y(rate), dy: 4 }, label));
  }
  for (const at of new Set([first, (first + last) / 2, last])) {
    drawing.append(svg("text.middle", { x: x(at), y: "100%", dy: 16 }, seconds(at)));
  }
  drawing.append(
    svg("text", { x: 8, y: y(0.5), dy: -4 }, "Unrelated audio"),
    svg("text", { x: 8, y: y(AGREES), dy: 15 }, "The same recording"),
  );
  return html("div.plot", drawing);
}

export function figures({ evidence, ...match }) {
  const rival = evidence.runner_up;
  return facts([
    ["Bits that differ", percent(match.bit_error_rate)],
    ["Agreed", `${percent(evidence.agreed_share)} of ${seconds(evidence.compared_seconds)} compared`],
    ["Track delivered", percent(match.delivered_share)],
    ["Transfer explained", percent(evidence.transfer_share)],
    ["In the transfer", `${seconds(evidence.start_seconds)} to ${seconds(evidence.end_seconds)}`],
    ["Runner-up", rival && `${rival.id}, agreeing for ${seconds(rival.agreed_seconds)}`],
  ]);
}
