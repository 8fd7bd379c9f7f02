// Reads the search tree and the rootpath out of the settled robots' variables.
import { NONE } from "cast.js";

export function findTree(robots, track) {
  const parents = new Map();
  const settled = robots.filter((robot) => robot.home !== NONE);
  for (const robot of settled) {
    // The last robot of dfs keeps no parent, but ends its run by coming in from there.
    const port = robot.variables.parent ?? (robot.terminated ? robot.entryPort : NONE);
    const home = track.nodes[robot.home];
    if (home.ports[port]) {
      parents.set(home, home.ports[port]);
    }
  }
  const marked = track.algorithm === "dfs" && robots.some((robot) => robot.stage > 1);
  return {
    tree: [...parents.values()].map((port) => port.edge),
    rootpath: marked ? markedPath(settled, track) : pathToLatest(settled, parents, track),
  };
}

/** From stage 2 on, dfs marks its rootpath with the robots' child ports. */
function markedPath(settled, track) {
  return settled.flatMap((robot) => track.nodes[robot.home].ports[robot.variables.child]?.edge ?? []);
}

function pathToLatest(settled, parents, track) {
  const path = new Set();
  const latest = d3.greatest(settled, (robot) => robot.settledRound);
  for (let up = parents.get(track.nodes[latest?.home]); up && !path.has(up.edge); up = parents.get(up.far)) {
    path.add(up.edge);
  }
  return [...path];
}
