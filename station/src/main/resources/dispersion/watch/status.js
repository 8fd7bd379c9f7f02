// The figures in the header, the status, the tab's title, and the sentence that says what is happening.
import { describeResult, roughly, setText, stopwatch, TROUBLES } from "words.js";

const MODES = {
  joining: "Joining",
  ready: "Ready",
  running: "Running",
  paused: "Paused",
  halted: "Stopped",
  done: "Done",
  failed: "Failed",
  offline: "No station",
};

export function showStatus(view, scene) {
  const troubled = view.robots.filter((robot) => robot.trouble);
  const state = stateOf(view, troubled);
  const status = state === "trouble" ? troubleStatus(view, troubled) : view.homeward && view.mode === "running" ? "Driving home" : MODES[view.mode];
  const prefix = { calm: "", trouble: `⚠ ${status} · `, halted: "■ EMERGENCY STOP · ", offline: "✕ No station · " }[state];
  const title = `${prefix}${scene.title} · Dispersion`;
  if (document.title !== title) {
    document.title = title;
  }
  document.body.dataset.state = state;
  setText(d3.select("#mode"), status);
  setText(d3.select("#sentence"), sentence(view, scene));
  showFigures(view, scene);
}

function stateOf(view, troubled) {
  if (view.mode === "halted" || view.mode === "offline") {
    return view.mode;
  }
  const isAmiss = troubled.length > 0 || view.mode === "failed" || view.detail || view.request || view.collisions > 0;
  return isAmiss && !view.recorded ? "trouble" : "calm";
}

function troubleStatus(view, troubled) {
  if (view.mode === "failed" || troubled.length === 0) {
    return view.mode === "running" && view.detail ? "Waiting" : view.collisions > 0 ? "Collision" : MODES[view.mode];
  }
  const [first] = troubled;
  const who = troubled.length > 1 ? `${troubled.length} robots need you` : `${first.name} ${TROUBLES[first.trouble.kind].predicate}`;
  return view.mode === "running" ? who : `${MODES[view.mode]}: ${who}`;
}

function sentence(view, scene) {
  if (view.mode === "ready") {
    return "All robots have joined. Clear the floor, and press Start.";
  }
  if (view.result && (view.mode === "done" || !view.activity)) {
    return describeResult(view.result, scene.robots) + (view.homeward && view.mode === "done" ? " They are back at the start." : "");
  }
  if (view.activity && !view.recorded && view.robots.some((robot) => robot.trouble)) {
    return "The robots wait until what is marked in yellow has been seen to.";
  }
  return view.activity || view.sentence || "No robot has taken a step yet.";
}

function showFigures(view, scene) {
  const { stage, settled } = view.progress;
  // An algorithm that names no stages has only one. One with no narrator is known by numbers alone.
  const names = scene.stages;
  figure("#stage", names?.length === 0 ? null : (names?.[stage - 1] ?? stage));
  setText(d3.select("#stage-number"), names?.[stage - 1] ? `Stage ${stage} of ${names.length}` : "Stage");
  figure("#round", view.round.toLocaleString("en"));
  figure("#subround", view.subround > 0 ? view.subround : "–");
  figure("#settled", `${settled} of ${view.robots.length}`);
  figure("#elapsed", view.recorded ? null : stopwatch(view.elapsedSeconds));
  setText(d3.select("#elapsed-label"), view.isFloorTime ? "Floor time" : "Elapsed");
  figure("#left", view.leftSeconds === undefined ? null : `≈ ${roughly(view.leftSeconds)}`);
}

function figure(selector, value) {
  const element = d3.select(selector);
  element.node().parentNode.hidden = value === null;
  setText(element, value ?? "");
}
