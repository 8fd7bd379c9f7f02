// The buttons and the keys.
import { setText } from "words.js";

/** Seconds for a round, slowest first. */
const PACES = [3, 1.5, 0.6, 0.25, 0.1, 0];

const PLAY_LABELS = { running: "Pause", joining: "Pause", halted: "Resume", ready: "Start" };

export function bindControls(run, viewport) {
  const pace = d3.select("#pace");
  let view = { mode: "offline", paceSeconds: 0 };

  const isPlaying = () => view.mode === "running" || view.mode === "joining";
  const toggle = () => (isPlaying() ? run.pause() : run.play());

  function changeSpeed(steps) {
    const present = d3.minIndex(PACES, (seconds) => Math.abs(seconds - view.paceSeconds));
    run.pace(PACES[Math.max(0, Math.min(PACES.length - 1, present + steps))]);
  }

  const keys = {
    // After an emergency stop, only the button lets robots drive again.
    " ": () => view.mode === "halted" || toggle(),
    r: run.round,
    s: run.subround,
    f: viewport.fit,
    "+": () => changeSpeed(1),
    "=": () => changeSpeed(1),
    "-": () => changeSpeed(-1),
    escape: run.stop && (() => view.next || run.stop()),
    arrowleft: run.back,
    arrowright: run.back && run.subround,
  };

  document.addEventListener("keydown", (event) => {
    const action = keys[event.key?.toLowerCase()];
    // The emergency stop works from a field too.
    const isTyping = event.target.matches('input:not([type="range"]), #next *, summary') && event.key !== "Escape";
    if (action && !isTyping && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  });
  d3.select("#play").on("click", toggle);
  d3.select("#step-round").on("click", run.round);
  d3.select("#step-subround").on("click", run.subround);
  d3.select("#stop").on("click", run.stop);
  d3.select("#fit").on("click", viewport.fit);
  pace.on("change", (event) => run.pace(Number(event.target.value)));

  function showPace() {
    pace
      .selectAll("option")
      .data(d3.sort(new Set([...PACES, view.paceSeconds]), d3.descending))
      .join("option")
      .attr("value", (seconds) => seconds)
      .text((seconds) => (seconds === 0 ? "flat out" : `${seconds} s a round`));
    pace.property("value", view.paceSeconds);
  }

  function show(next) {
    const paceChanged = next.paceSeconds !== view.paceSeconds || pace.select("option").empty();
    view = next;
    const idle = view.next !== undefined || !view.mayControl;
    const untouched = view.round === 1 && view.subround === 0;
    setText(d3.select("#play"), PLAY_LABELS[view.mode] ?? (view.request ? "Go on" : untouched ? "Start" : "Play"));
    // A station that does not answer may still hear a stop.
    d3.select("#stop").property("disabled", idle);
    d3.select("#pace").property("disabled", !view.mayControl || view.mode === "offline");
    d3.select("#play").property("disabled", idle || view.mode === "offline");
    d3.selectAll("#step-round, #step-subround").property("disabled", idle || view.mode === "halted" || view.mode === "offline");
    if (paceChanged) {
      showPace();
    }
  }

  return { show };
}
