// A recorded run. Each frame lists the robots that changed, and any moment is found by playing them.
import { progressOf, readRobot } from "robotTable.js";

/** A frame's subround, if it shows the moves that end its round. */
const MOVES = -1;
const LEAST_MILLIS = 30;
const MOST_INCIDENTS_TOLD = 4;

/** The incidents that leave a robot in trouble, until the next one of its seat. */
const TROUBLE_KINDS = { lost: "LOST", faulty: "FAULTY", moved: "MOVED" };

export function recordedRun(replay, show) {
  const last = replay.frames.length - 1;
  const timeline = d3.select("#timeline").attr("max", last);
  const rows = [];
  let at = -1;
  let paceSeconds = 0.6;
  let timer = null;

  function seek(frame) {
    const target = Math.max(0, Math.min(last, frame));
    // Going back starts again from the first frame, which lists every robot.
    for (let next = target < at ? 0 : at + 1; next <= target; next++) {
      for (const row of replay.frames[next].rows) {
        rows[row[0]] = row;
      }
    }
    at = target;
    timeline.property("value", at);
    show(view());
  }

  function view() {
    const { round, subround, sentence } = replay.frames[at];
    const ended = at === last;
    const robots = rows.map((row) => readRobot(row, replay));
    const past = replay.incidents.filter((incident) => Math.min(incident.frame, last) <= at);
    const present = past.filter((incident) => Math.min(incident.frame, last) === at);
    // One that is over within a frame is still shown in that frame.
    for (const { seat, kind, name } of [...past, ...present.filter((incident) => TROUBLE_KINDS[incident.kind])]) {
      if (robots[seat]) {
        robots[seat].trouble = TROUBLE_KINDS[kind] && { kind: TROUBLE_KINDS[kind] };
        robots[seat].name = name ?? robots[seat].name;
      }
    }
    return {
      round,
      subround: subround === MOVES ? 0 : subround,
      robots,
      progress: progressOf(robots),
      sentence: replay.phrases[sentence],
      activity: present.slice(0, MOST_INCIDENTS_TOLD).map((incident) => incident.text).join(" "),
      result: ended ? replay.result : undefined,
      history: replay.history,
      mode: timer !== null ? "running" : ended && replay.complete ? "done" : "paused",
      detail: ended && !replay.complete ? "The recording ends here, before the run does." : "",
      paceSeconds,
      mayControl: true,
      recorded: true,
    };
  }

  function endOfRound() {
    let frame = Math.min(last, at + 1);
    while (frame < last && replay.frames[frame + 1].round === replay.frames[frame].round) {
      frame++;
    }
    return frame;
  }

  function advance() {
    const frame = endOfRound();
    timer = frame === last ? null : setTimeout(advance, Math.max(LEAST_MILLIS, 1000 * paceSeconds));
    seek(frame);
  }

  function pauseAt(frame) {
    clearTimeout(timer);
    timer = null;
    seek(frame);
  }

  timeline.on("input", (event) => pauseAt(Number(event.target.value)));

  return {
    begin: () => seek(0),
    play() {
      pauseAt(at === last ? 0 : at);
      advance();
    },
    pause: () => pauseAt(at),
    round: () => pauseAt(endOfRound()),
    subround: () => pauseAt(at + 1),
    back: () => pauseAt(at - 1),
    goToFrame: pauseAt,
    goToRound(round) {
      if (Number.isFinite(round)) {
        pauseAt(d3.bisector((frame) => frame.round).left(replay.frames, round));
      }
    },
    pace(seconds) {
      paceSeconds = seconds;
      seek(at);
    },
  };
}
