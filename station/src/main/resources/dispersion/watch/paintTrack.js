// Paints the track, with its tree, rootpath and closed ports. Names and ports appear as there is room for them.
import { paintLabel, paintText, reserve, shorten } from "labels.js";
import { along, distance, offset } from "track.js";
import { RING_RADII } from "viewport.js";

const EDGE_PIXELS_FOR = { nodes: 9, closed: 18, names: 52, ports: 72, rootWord: 110 };

/** More ports than this would only be a smudge. */
const MOST_PORTS_LABELLED = 12;
const DENSE_EDGES_A_NODE = 2.5;
const PORT_PIXELS = 34;

/** The bar across a closed port stands beyond the port's number, and short of the edge's middle. */
const BAR = { pixels: 50, share: 0.4, halfLength: 7 };
const PIXELS_A_LETTER = 7.5;

/** `underlay` paints what lies between the rootpath and the lines. */
export function paintTrack(painter, track, { tree = [], rootpath = [], closed = [], robots = [] }, underlay = () => {}) {
  const weight = Math.min(1, painter.edgePixels / 40);
  const nodes = track.nodes.map((node) => ({ node, ...painter.toScreen(node) })).filter(painter.sees);
  const root = track.nodes[track.root];
  const hasNames = painter.edgePixels > EDGE_PIXELS_FOR.names;
  strokeEdges(painter, rootpath, "rootpath", 3 + 11 * weight);
  underlay();
  if (track.floor) {
    paintFloor(painter, track.floor, nodes);
  } else {
    // Many edges to a node would fill the space between nodes.
    const thinning = Math.min(1, (DENSE_EDGES_A_NODE * track.nodes.length) / track.edges.length);
    strokeEdges(painter, track.edges, "edge", Math.max(0.3, thinning * (0.7 + 0.9 * weight)));
  }
  strokeEdges(painter, tree, "tree", track.floor ? Math.max(2, 1.5 * track.floor.tapeWidth * painter.scale) : 1.2 + 2 * weight);
  if (!track.floor) {
    paintNodes(painter, nodes);
  }
  if (painter.edgePixels > EDGE_PIXELS_FOR.closed) {
    paintClosedPorts(painter, closed, weight);
  }
  if (painter.edgePixels > EDGE_PIXELS_FOR.ports && track.hasPorts) {
    nodes.filter(({ node }) => node.ports.length <= MOST_PORTS_LABELLED).forEach(({ node }) => paintPorts(painter, node));
  }
  if (root) {
    paintRoot(painter, root, hasNames);
  }
  if (hasNames) {
    const visitors = track.floor ? [] : robots.filter((robot) => robot.home !== robot.node);
    const crowded = new Set(visitors.map((robot) => track.nodes[robot.node]));
    nodes.forEach((spot) => paintName(painter, spot, crowded.has(spot.node), spot.node === root));
  }
}

export function strokeEdges({ context, colours, toScreen }, edges, colour, width) {
  context.beginPath();
  for (const edge of edges) {
    const [from, to] = [toScreen(edge.from), toScreen(edge.to)];
    context.moveTo(from.x, from.y);
    if (edge.curved) {
      const [first, second] = edge.handles.map(toScreen);
      context.bezierCurveTo(first.x, first.y, second.x, second.y, to.x, to.y);
    } else {
      context.lineTo(to.x, to.y);
    }
  }
  Object.assign(context, { strokeStyle: colours[colour], lineWidth: width });
  context.stroke();
}

function paintFloor({ context, colours, toScreen, scale }, floor, nodes) {
  context.beginPath();
  for (const [x1, y1, x2, y2] of floor.tapes) {
    const [from, to] = [toScreen({ x: x1, y: -y1 }), toScreen({ x: x2, y: -y2 })];
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
  }
  Object.assign(context, { strokeStyle: colours.edge, fillStyle: colours.edge, lineWidth: Math.max(1, floor.tapeWidth * scale) });
  context.stroke();
  for (const { x, y } of nodes) {
    context.beginPath();
    context.arc(x, y, floor.discRadius * scale, 0, 2 * Math.PI);
    context.fill();
  }
}

function paintNodes({ context, colours, radius, edgePixels }, nodes) {
  Object.assign(context, { fillStyle: colours.paper, strokeStyle: colours.edge, lineWidth: Math.min(1.5, radius / 2.5) });
  for (const { x, y } of edgePixels > EDGE_PIXELS_FOR.nodes ? nodes : []) {
    context.beginPath();
    context.arc(x, y, RING_RADII * radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}

function paintClosedPorts({ context, colours, toScreen, scale, sees }, ports, weight) {
  context.beginPath();
  for (const port of ports) {
    const edgePixels = 4 * scale * distance(along(port, 0), along(port, 0.25));
    const share = Math.min(BAR.share, BAR.pixels / edgePixels);
    const [at, ahead] = [share, share + 0.01].map((each) => toScreen(along(port, each)));
    if (sees(at)) {
      const across = Math.atan2(ahead.y - at.y, ahead.x - at.x) + Math.PI / 2;
      const [from, to] = [-1, 1].map((side) => offset(at, across, side * weight * BAR.halfLength));
      context.moveTo(from.x, from.y);
      context.lineTo(to.x, to.y);
    }
  }
  Object.assign(context, { strokeStyle: colours.purple, lineWidth: 1 + 2 * weight });
  context.stroke();
}

function paintPorts(painter, node) {
  node.ports.forEach((port, number) => {
    const pixels = painter.scale * distance(node, along(port, 0.25));
    const share = Math.min(0.3, (0.25 * PORT_PIXELS) / pixels);
    const at = painter.toScreen(along(port, share));
    paintText(painter, String(number), at, { font: "11px", colour: "faint" });
    reserve(painter, at, 4);
  });
}

/** The name steps back from a crowd, and stays inside the canvas. */
function paintName(painter, { node, x, y }, crowded, isRoot) {
  const name = shorten(node.name) + (isRoot && painter.edgePixels > EDGE_PIXELS_FOR.rootWord ? " (root)" : "");
  const at = offset({ x, y }, node.nameAngle, (crowded ? 4 : 1.6) * painter.radius + 8);
  const halfWidth = (name.length * PIXELS_A_LETTER) / 2;
  const middle = at.x + Math.sign(Math.cos(node.nameAngle)) * halfWidth;
  at.x = Math.max(Math.min(x, halfWidth + 2), Math.min(Math.max(x, painter.width - halfWidth - 2), middle));
  paintText(painter, name, at, { font: "600 13px", colour: "ink" });
  reserve(painter, at, halfWidth, 7);
}

/** The root has a bold ring, which keeps its size however small the other nodes are. */
function paintRoot(painter, root, isNamed) {
  const { context, colours } = painter;
  const mark = { ...painter.toScreen(root), radius: Math.max(9, 1.85 * painter.radius) };
  context.beginPath();
  context.arc(mark.x, mark.y, mark.radius, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: colours.ink, lineWidth: 2.5 });
  context.stroke();
  if (!isNamed && painter.sees(mark)) {
    paintLabel(painter, "root", mark, { angle: (-3 * Math.PI) / 4, urgent: true, font: "700 12px", colour: "paper", rim: "ink" });
  }
}
