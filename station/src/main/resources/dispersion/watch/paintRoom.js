// Paints what the designer adds to a track: the room with its grid, lengths, bays, the selection and broken rules.
import { GRID_METRES, junctionOf } from "drawing.js";
import { paintLabel, paintText } from "labels.js";
import { strokeEdges } from "paintTrack.js";
import { along, distance, offset } from "track.js";

const LEAST_GRID_PIXELS = 7;
const LEAST_METRE_PIXELS = 28;
const EDGE_PIXELS_FOR_LENGTH = 70;
const VIOLATION_PIXELS = 10;

const onScreen = (painter, { x, y }) => painter.toScreen({ x, y: -y });

export function paintRoom(painter, { width, depth }) {
  const { context, colours } = painter;
  const [near, far] = [onScreen(painter, { x: 0, y: 0 }), onScreen(painter, { x: width, y: depth })];
  const box = [near.x, far.y, far.x - near.x, near.y - far.y];
  context.fillStyle = colours.panel;
  context.fillRect(...box);
  for (const [step, lineWidth] of [[GRID_METRES, 0.5], [1, 1.5]].filter(([step]) => step * painter.scale >= LEAST_GRID_PIXELS)) {
    context.beginPath();
    d3.range(near.x, far.x, step * painter.scale).forEach((x) => (context.moveTo(x, near.y), context.lineTo(x, far.y)));
    d3.range(near.y, far.y, -step * painter.scale).forEach((y) => (context.moveTo(near.x, y), context.lineTo(far.x, y)));
    Object.assign(context, { strokeStyle: colours.rule, lineWidth });
    context.stroke();
  }
  Object.assign(context, { strokeStyle: colours.faint, lineWidth: 2 });
  context.strokeRect(...box);
  const every = Math.ceil(LEAST_METRE_PIXELS / painter.scale);
  const style = { font: "11px", colour: "faint" };
  d3.range(0, width + 0.01, every).forEach((x) => paintText(painter, x ? x : "0 m", { x: near.x + x * painter.scale, y: near.y + 12 }, style));
  d3.range(every, depth + 0.01, every).forEach((y) => paintText(painter, y, { x: near.x - 12, y: near.y - y * painter.scale }, style));
}

/** Each bay has the size of the robot that will stand in it. */
export function paintBays(painter, floor) {
  const { context, colours } = painter;
  Object.assign(context, { strokeStyle: colours.blue, lineWidth: 1 });
  context.setLineDash([3, 3]);
  for (const [x, y] of floor?.bays.flat() ?? []) {
    circle(painter, onScreen(painter, { x, y }), floor.robotRadius * painter.scale);
    context.stroke();
  }
  context.setLineDash([]);
}

export function paintLengths(painter, track) {
  for (const edge of track.edges.filter(({ from, to }) => distance(from, to) * painter.scale >= EDGE_PIXELS_FOR_LENGTH)) {
    const isUpright = Math.abs(edge.to.y - edge.from.y) > Math.abs(edge.to.x - edge.from.x);
    const middle = { ...painter.toScreen(along({ edge, forward: true }, 0.5)), radius: 2 };
    const style = { angle: isUpright ? 0 : -Math.PI / 2, font: "11px", colour: "faint" };
    paintLabel(painter, `${distance(edge.from, edge.to).toFixed(2)} m`, middle, style);
  }
}

export function paintSelection(painter, drawing, sketch, { selected, joinFrom, pointer }) {
  const { context, colours } = painter;
  if (sketch.edges[selected?.edge]) {
    strokeEdges(painter, [sketch.edges[selected.edge]], "blue", 6);
  }
  const junction = junctionOf(drawing, joinFrom ?? selected?.junction);
  if (!junction) {
    return;
  }
  const centre = onScreen(painter, junction);
  Object.assign(context, { strokeStyle: colours.blue, lineWidth: 3 });
  circle(painter, centre, 1.35 * painter.radius + 1);
  if (joinFrom !== null && pointer) {
    const end = onScreen(painter, pointer);
    context.moveTo(centre.x, centre.y);
    context.lineTo(end.x, end.y);
  }
  context.stroke();
}

/** Each gets the number that it has in the list. Those of one place stand round it. */
export function paintViolations(painter, violations) {
  const { context, colours } = painter;
  const placed = violations.map((violation, index) => ({ ...violation, number: index + 1 })).filter(({ x }) => x !== undefined);
  for (const same of d3.group(placed, ({ x, y }) => `${x} ${y}`).values()) {
    const centre = onScreen(painter, same[0]);
    circle(painter, centre, 2.2 * VIOLATION_PIXELS);
    Object.assign(context, { strokeStyle: colours.warning, lineWidth: 4 });
    context.stroke();
    same.forEach(({ number }, rank) => {
      const at = offset(centre, (3 * Math.PI) / 4 - rank * 0.9, 2.6 * VIOLATION_PIXELS);
      circle(painter, at, VIOLATION_PIXELS);
      context.fillStyle = colours.warning;
      context.fill();
      paintText(painter, number, at, { font: "700 12px", colour: "on-warning", rim: "warning" });
    });
  }
}

function circle({ context }, { x, y }, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}
