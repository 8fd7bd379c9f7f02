// Reads the rows of numbers in which the station describes robots. Cast.java writes them.

/** Stands for no port and no node. */
export const NONE = -1;

export function readRobot(row, { states, phrases }) {
  const [seat, name, node, entryPort, drivingPort, home, settledRound, state, heard, did] = row;
  return {
    seat,
    name: phrases[name],
    node,
    entryPort,
    drivingPort,
    home,
    settledRound,
    heard: phrases[heard],
    did: phrases[did],
    ...states[state],
  };
}
