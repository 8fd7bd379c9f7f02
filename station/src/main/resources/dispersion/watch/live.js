// A run as it happens. The page asks for the whole state each time, so a reload loses nothing.
import { NONE, progressOf, readRobot } from "robotTable.js";
import { post } from "requests.js";

const POLL_MILLIS = 100;
const RETRY_MILLIS = 1000;
const REPLY_MILLIS = 8000;

/** With no answer for this long the page no longer looks live, though it goes on waiting. */
const SILENCE_MILLIS = 3000;
const PATIENCE_MILLIS = 15000;

/** `id` is that of the run which the page was served for. */
export function liveRun(id, show) {
  const mayControl = new URLSearchParams(location.search).has("token");
  let view = null;
  let reply = { text: "", until: 0 };

  function read(state) {
    const robots = state.rows.map((row, seat) => ({ ...readRobot(row, state), ...readStatus(state.fleet.seats[seat], seat) }));
    return {
      ...state,
      ...state.fleet,
      mode: state.fleet.mode.toLowerCase(),
      robots: state.homeward ? robots.map(homeward) : robots,
      progress: progressOf(robots),
      sentence: state.sentence || view?.sentence,
      mayControl,
      heardAt: Date.now(),
      reply: performance.now() < reply.until ? reply.text : "",
    };
  }

  const showOffline = () => show(view && { ...view, mode: "offline" });

  async function poll() {
    const silence = setTimeout(showOffline, SILENCE_MILLIS);
    const state = await fetch("state", { signal: AbortSignal.timeout(PATIENCE_MILLIS) })
      .then((answer) => (answer.ok ? answer.json() : null))
      .catch(() => null);
    clearTimeout(silence);
    if (state === null) {
      setTimeout(poll, RETRY_MILLIS);
      showOffline();
    } else if (state.run !== id) {
      location.reload();
    } else {
      view = read(state);
      setTimeout(poll, state.next ? 3 * POLL_MILLIS : POLL_MILLIS);
      show(view);
    }
  }

  async function send(order) {
    const text = await post("control", order).then(() => "", (refusal) => refusal.message);
    reply = { text, until: performance.now() + REPLY_MILLIS };
  }

  return {
    begin: poll,
    play: () => send({ do: "play" }),
    pause: () => send({ do: "pause" }),
    round: () => send({ do: "round" }),
    subround: () => send({ do: "subround" }),
    pace: (seconds) => send({ do: "pace", seconds }),
    stop: () => send({ do: "stop" }),
    recheck: () => send({ do: "recheck" }),
    handOver: (seat, spare) => send({ do: "hand-over", seat, spare }),
    driveHome: () => send({ do: "home" }),
    again: (algorithm, seed) => send({ do: "again", algorithm, seed }),
  };
}

function readStatus({ name, ...status }, seat) {
  return { ...status, name: name ?? `seat ${seat + 1}` };
}

/** Between runs a robot on tape has no role, and is wherever it has got to. */
function homeward(robot) {
  const noRole = { role: "between runs", settled: false, terminated: false, home: NONE, drivingPort: NONE, entryPort: NONE };
  return robot.position ? { ...robot, ...noRole, node: robot.position.node } : robot;
}
