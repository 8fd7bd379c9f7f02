// The track as things to draw: nodes with places, and edges as curves. Here y points down.
import { layOut } from "layout.js";

/** How far parallel edges bow apart, and how large a loop is, as shares of an edge's length. */
const BOW = 0.3;
const LOOP = 0.75;

const DIAGONALS = [-1, -3, 1, 3].map((eighths) => (eighths * Math.PI) / 4);

/** A name is clear of a line that is 40° away. */
const CLEAR_COSINE = 0.77;

export function buildTrack(scene) {
  const nodes = scene.nodes.map(({ name, x, y }) => ({ name, x, y: -y, ports: [] }));
  const edges = scene.edges.map(([from, fromPort, to, toPort]) => {
    const edge = { from: nodes[from], to: nodes[to], pair: `${from} ${to}` };
    edge.from.ports[fromPort] = { edge, far: edge.to, forward: true };
    edge.to.ports[toPort] = { edge, far: edge.from, forward: false };
    return edge;
  });
  const placed = nodes.every((node) => node.x !== undefined) && (nodes.length < 2 || nodes.some((node) => distance(node, nodes[0]) > 0));
  const leastGap = placed ? Infinity : layOut(nodes, edges, nodes[Math.max(0, scene.root)]);
  const spacing = usualSpacing(nodes);
  for (const bundle of d3.group(edges, (edge) => edge.pair).values()) {
    bundle.forEach((edge, index) => bend(edge, index, bundle.length, spacing));
  }
  nodes.forEach((node, number) => (node.nameAngle = nameAngle(node, scene.floor?.bays[number] ?? [])));
  return { nodes, edges, spacing, leastGap, root: scene.root, algorithm: scene.algorithm, floor: scene.floor, hasPorts: true };
}

/** The ranges of x and y that hold the track. */
export function bounds(track) {
  const tapeEnds = (track.floor?.tapes ?? []).flatMap(([x1, y1, x2, y2]) => [{ x: x1, y: -y1 }, { x: x2, y: -y2 }]);
  const bulges = track.edges.filter((edge) => edge.curved).map((edge) => along({ edge, forward: true }, 0.5));
  const points = track.nodes.concat(tapeEnds, bulges);
  const margin = track.floor?.robotRadius ?? track.spacing / 8;
  const range = (axis) => [d3.min(points, (point) => point[axis]) - margin, d3.max(points, (point) => point[axis]) + margin];
  return [range("x"), range("y")];
}

/** The point a share of the way along an edge, from one of its two ports. */
export function along({ edge, forward }, share) {
  const t = forward ? share : 1 - share;
  const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t ** 2 * (1 - t), t ** 3];
  const points = [edge.from, ...edge.handles, edge.to];
  return {
    x: d3.sum(points, (point, i) => weights[i] * point.x),
    y: d3.sum(points, (point, i) => weights[i] * point.y),
  };
}

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

export const offset = (point, angle, length) => ({
  x: point.x + length * Math.cos(angle),
  y: point.y + length * Math.sin(angle),
});

const direction = (from, to) => Math.atan2(to.y - from.y, to.x - from.x);

/** The usual distance from a node to its nearest neighbour. Sizes on the screen follow it. */
function usualSpacing(nodes) {
  const nearest = (node) => d3.min(node.ports, (port) => distance(node, port.far) || undefined);
  return d3.median(nodes, nearest) ?? 1;
}

function bend(edge, index, count, spacing) {
  const { from, to } = edge;
  if (from === to) {
    const angle = widestGap(from.ports.filter((port) => port.far !== from).map((port) => direction(from, port.far)));
    const size = LOOP * spacing * (1 + index / 2);
    edge.handles = [offset(from, angle - 0.6, size), offset(from, angle + 0.6, size)];
    edge.curved = true;
    return;
  }
  const bow = (BOW * distance(from, to) * (index - (count - 1) / 2)) / Math.sqrt(count / 2);
  const handle = (share) => offset(offset(from, direction(from, to), share * distance(from, to)), direction(from, to) + Math.PI / 2, bow);
  edge.handles = [handle(1 / 3), handle(2 / 3)];
  edge.curved = bow !== 0;
}

/** The first diagonal that is clear of a node's edges and bays. Names that lean one way do not meet. */
function nameAngle(node, bays) {
  const lines = node.ports.map((port) => direction(node, along(port, 0.1)));
  lines.push(...bays.map(([x, y]) => direction(node, { x, y: -y })));
  const closeness = (angle) => d3.max([CLEAR_COSINE, ...lines.map((line) => Math.cos(line - angle))]);
  return d3.least(DIAGONALS, closeness);
}

function widestGap(angles) {
  if (angles.length === 0) {
    return -Math.PI / 2;
  }
  const sorted = d3.sort(angles);
  const gaps = d3.pairs([...sorted, sorted[0] + 2 * Math.PI]);
  return d3.mean(d3.greatest(gaps, ([start, end]) => Math.round(100 * (end - start))));
}
