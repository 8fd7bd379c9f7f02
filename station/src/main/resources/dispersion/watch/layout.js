// Places the nodes of a track that gives no positions: a radial tree, which forces then relax.

const EDGE_LENGTH = 30;

/** The share of an even spread that nodes are made to keep. Any more would blur the shape. */
const PACKING = 0.55;

/** The forces get about this many node-steps in all, so that a large track still opens at once. */
const EFFORT = 100_000;
const MOST_TICKS = 300;
const LEAST_TICKS = 20;

/** Returns the least distance between two nodes, or Infinity for a track that is too large to space out. */
export function layOut(nodes, edges, root) {
  placeAsTree(nodes, root);
  const ticks = Math.min(MOST_TICKS, Math.floor(EFFORT / (nodes.length + edges.length / 10)));
  if (ticks < LEAST_TICKS) {
    return Infinity;
  }
  const links = edges.filter((edge) => edge.from !== edge.to).map((edge) => ({ source: edge.from, target: edge.to }));
  const simulation = d3.forceSimulation(nodes).stop();
  simulation
    .alphaDecay(1 - simulation.alphaMin() ** (1 / ticks))
    .force("link", d3.forceLink(links).distance(EDGE_LENGTH).iterations(3))
    .force("charge", d3.forceManyBody().strength(-4 * EDGE_LENGTH))
    .force("x", d3.forceX().strength(0.01))
    .force("y", d3.forceY().strength(0.01))
    .force("collide", d3.forceCollide(EDGE_LENGTH / 2))
    .tick(ticks);
  // The pull of the edges leaves nodes pressed together, so they are pushed apart without it.
  const radius = Math.max(EDGE_LENGTH / 2, evenGap(nodes) / 2);
  d3.forceSimulation(nodes).stop().force("collide", d3.forceCollide(radius).iterations(2)).tick(Math.ceil(ticks / 3));
  return leastGap(nodes);
}

/** A gap that nodes can keep with no growth of the drawing. */
function evenGap(nodes) {
  const side = (axis) => d3.max(nodes, (node) => node[axis]) - d3.min(nodes, (node) => node[axis]);
  return PACKING * Math.sqrt((side("x") * side("y")) / nodes.length);
}

function leastGap(nodes) {
  const seen = d3.quadtree([], (node) => node.x, (node) => node.y);
  let least = Infinity;
  for (const node of nodes) {
    const nearest = seen.find(node.x, node.y);
    least = Math.min(least, nearest ? Math.hypot(nearest.x - node.x, nearest.y - node.y) : Infinity);
    seen.add(node);
  }
  return least;
}

/** Each connected part is searched breadth first. Rings round the centre hold the depths. */
function placeAsTree(nodes, root) {
  const centre = { children: [] };
  const branches = new Map();
  for (const start of [root, ...nodes]) {
    const queue = branches.has(start) ? [] : [[start, centre]];
    for (const [node, parent] of queue) {
      if (!branches.has(node)) {
        const branch = { node, children: [] };
        branches.set(node, branch);
        parent.children.push(branch);
        node.ports.forEach((port) => queue.push([port.far, branch]));
      }
    }
  }
  const tree = d3.hierarchy(centre.children.length === 1 ? centre.children[0] : centre);
  d3.tree().size([2 * Math.PI, EDGE_LENGTH * tree.height])(tree);
  for (const { data, x: angle, y: radius } of tree) {
    if (data.node) {
      [data.node.x, data.node.y] = d3.pointRadial(angle, radius);
    }
  }
}
