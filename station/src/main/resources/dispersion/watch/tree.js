// Reads the search tree, the rootpath and the closed ports out of the settled robots' variables.
import { NONE } from "robotTable.js";
import { closedPorts } from "closedPorts.js";

/** The tree of flow grows in many places at once, so no path in it stands out. */
export const hasRootpath = (track) => track.algorithm !== "flow";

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
  const rootpath = () => (marked ? markedPath(settled, track) : pathToLatest(settled, parents, track));
  return {
    tree: [...parents.values()].map((port) => port.edge),
    rootpath: hasRootpath(track) ? rootpath() : [],
    closed: settled.flatMap((robot) => closedPorts(robot, track).map((port) => track.nodes[robot.home].ports[port])),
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
