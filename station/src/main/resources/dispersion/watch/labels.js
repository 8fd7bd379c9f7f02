// Text on the canvas, and finding room for it.
import { offset } from "track.js";

const LONGEST_LABEL = 24;
const HALF_HEIGHT = 8;
const PADDING = 4;

/** The sides of a mark on which its label is tried, as turns away from the preferred one. */
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => (eighths * Math.PI) / 4);

export const shorten = (text) => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text);

/** With a rim of the paper's colour, to be read across a line. */
export function paintText({ context, colours }, text, { x, y }, { font, colour, align = "center", rim = "paper" }) {
  Object.assign(context, {
    font: `${font} system-ui, sans-serif`,
    textAlign: align,
    textBaseline: "middle",
    fillStyle: colours[colour],
    strokeStyle: colours[rim],
    lineWidth: 4,
    lineJoin: "round",
  });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/** Keeps later labels off a rectangle. */
export function reserve(painter, { x, y }, halfWidth, halfHeight = halfWidth) {
  painter.taken.push({ x, y, halfWidth, halfHeight });
}

/** Labels a round mark on the first side that is free. With no such side, only an urgent label is painted. */
export function paintLabel(painter, text, mark, { angle, urgent = false, ...style }) {
  const { context, colours } = painter;
  context.font = `${style.font} system-ui, sans-serif`;
  const halfWidth = context.measureText(text).width / 2 + (style.rim ? PADDING : 0);
  const places = TURNS.map((turn) => {
    const edge = offset(mark, angle + turn, mark.radius + 3);
    const side = (share) => (Math.abs(share) < 0.3 ? 0 : Math.sign(share));
    return { x: edge.x + halfWidth * side(Math.cos(angle + turn)), y: edge.y + HALF_HEIGHT * side(Math.sin(angle + turn)) };
  });
  const isInside = ({ x, y }) => x >= halfWidth && x <= painter.width - halfWidth && y >= HALF_HEIGHT && y <= painter.height - HALF_HEIGHT;
  const isFree = ({ x, y }) =>
    painter.taken.every((box) => Math.abs(box.x - x) >= box.halfWidth + halfWidth || Math.abs(box.y - y) >= box.halfHeight + HALF_HEIGHT - 1);
  const at = places.find((place) => isInside(place) && isFree(place)) ?? (urgent ? (places.find(isInside) ?? places[0]) : null);
  if (at === null) {
    return;
  }
  if (style.rim) {
    context.beginPath();
    context.roundRect(at.x - halfWidth, at.y - HALF_HEIGHT - 1, 2 * halfWidth, 2 * HALF_HEIGHT + 2, PADDING);
    context.fillStyle = colours[style.rim];
    context.fill();
  }
  paintText(painter, text, at, style);
  reserve(painter, at, halfWidth, HALF_HEIGHT);
}
