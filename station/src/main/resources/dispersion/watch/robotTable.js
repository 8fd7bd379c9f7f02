// Reads the rows of numbers in which the station describes robots. RobotTable.java writes them.

/** Stands for no port, no bay and no node. */
export const NONE = -1;

export function readRobot(row, { states, phrases }) {
  const [seat, name, node, entryPort, drivingPort, bay, home, settledRound, state, heard, did] = row;
  return {
    seat,
    name: phrases[name],
    node,
    entryPort,
    drivingPort,
    bay,
    home,
    settledRound,
    heard: phrases[heard],
    did: phrases[did],
    ...states[state],
  };
}

export const progressOf = (robots) => ({
  stage: d3.max(robots, (robot) => robot.stage),
  settled: robots.filter((robot) => robot.settled).length,
});
