// "Try it": plays a run on the planned floor, with the dashboard's own player and painters.
import { recordedRun } from "recorded.js";
import { showLegend } from "roles.js";
import { createRunLayer } from "runLayer.js";
import { buildTrack } from "track.js";
import { describeResult, setText } from "words.js";

const PACE_SECONDS = 1.2;

export function startTrial(scene, redraw) {
  const track = buildTrack(scene);
  const layer = createRunLayer(track);
  const run = recordedRun(scene.replay, show);
  let parked = [];

  /** Simulated robots have no bays, so each takes the first that is free and keeps it. */
  function park(robots) {
    parked = robots.map((robot) => (parked[robot.seat]?.node === robot.node ? parked[robot.seat] : null));
    for (const { seat, node } of robots.filter((robot) => !parked[robot.seat])) {
      const isFree = (bay) => !parked.some((other) => other?.node === node && other.bay === bay);
      parked[seat] = { node, bay: d3.range(robots.length).find(isFree) };
    }
    return robots.map((robot) => ({ ...robot, bay: parked[robot.seat].bay }));
  }

  function show(view) {
    const isPlaying = view.mode === "running";
    layer.show({ ...view, robots: park(view.robots) }, null);
    showLegend(view.robots, track);
    setText(d3.select("#sentence"), view.result ? describeResult(view.result, scene.robots) : `Round ${view.round}. ${view.sentence}`);
    setText(d3.select("#play").on("click", isPlaying ? run.pause : run.play), isPlaying ? "Pause" : "Play");
    redraw();
  }

  run.begin();
  run.pace(PACE_SECONDS);
  run.play();
  return { track, paint: layer.paint, end: run.pause };
}
