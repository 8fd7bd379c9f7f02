// What one robot knows: its variables, its bits, and what it last heard.
import { NONE } from "robotTable.js";
import { healthFacts } from "health.js";
import { closedPorts } from "closedPorts.js";

export function showRobot(robot, track) {
  d3.select("#robot-name").text(robot ? `Robot ${robot.name}` : "Robot");
  d3.select("#robot-hint").property("hidden", robot !== undefined);
  const rows = d3
    .select("#robot")
    .selectAll("div")
    .data(robot ? facts(robot, track) : [])
    .join((enter) => enter.append("div").call((row) => row.append("dt")).call((row) => row.append("dd")));
  rows.select("dt").text(([label]) => label);
  rows.select("dd").text(([, value]) => value);
}

function facts(robot, track) {
  const entered = robot.entryPort === NONE ? "" : `, by port ${robot.entryPort}`;
  const closed = closedPorts(robot, track);
  return [
    ["at", track.nodes[robot.node].name + entered],
    ...healthFacts(robot.health),
    ["it heard", robot.heard],
    ["and then it", robot.did],
    ...(closed.length > 0 ? [["closed ports", closed.join(", ")]] : []),
    ...Object.entries(robot.variables),
    ...(robot.bits ? [[`${robot.bits.length} bits of state`, robot.bits]] : []),
  ];
}
