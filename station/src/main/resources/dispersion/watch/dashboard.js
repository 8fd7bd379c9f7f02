// Wires the dashboard together. A live run and a recorded one each feed it views of one moment.
import { showAlerts } from "alerts.js";
import { drawChart } from "chart.js";
import { bindControls } from "controls.js";
import { showFleet } from "fleet.js";
import { bindTimeline } from "incidents.js";
import { showRobot } from "inspector.js";
import { liveRun } from "live.js";
import { bindNextRun } from "nextRun.js";
import { recordedRun } from "recorded.js";
import { showLegend } from "roles.js";
import { createRunLayer } from "runLayer.js";
import { showStatus } from "status.js";
import { bounds, buildTrack } from "track.js";
import { createViewport } from "viewport.js";

const scene = JSON.parse(document.getElementById("scene").textContent);
const track = buildTrack(scene);
const layer = createRunLayer(track);
const viewport = createViewport(document.getElementById("track"), { track: () => track, bounds: () => bounds(track), paint: layer.paint });
const run = scene.replay ? recordedRun(scene.replay, show) : liveRun(scene.run, show);
const controls = bindControls(run, viewport);
const nextRun = bindNextRun(run, scene);

let view = null;
let selected = null;

function select(seat) {
  selected = seat;
  show(view);
}

function show(next) {
  view = next;
  if (view === null) {
    return;
  }
  layer.show(view, selected);
  viewport.redraw();
  controls.show(view);
  nextRun.show(view);
  showStatus(view, scene);
  showAlerts(view, run);
  showLegend(view.robots, track);
  drawChart(view, scene.robots);
  showRobot(view.robots[selected], track);
  showFleet(view, track, { selected, select, handOver: run.handOver });
}

document.body.className = scene.replay ? "is-recorded" : "is-live";
d3.select("#title").text(scene.title);
d3.select("#subtitle").text(`${scene.algorithm} · ${scene.robots} robots · seed ${scene.seed}`);
d3.select("#track").on("click", (event) => select(layer.seatAt(d3.pointer(event))));
d3.select("#search").on("input", () => show(view));
if (scene.replay) {
  bindTimeline(scene.replay, run);
}
run.begin();
