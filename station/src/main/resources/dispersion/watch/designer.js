// Wires the designer together.
import { createHistory, sceneOf } from "drawing.js";
import { bindFields } from "fields.js";
import { bindFiles } from "files.js";
import { paintBays, paintLengths, paintRoom, paintSelection, paintViolations } from "paintRoom.js";
import { paintTrack } from "paintTrack.js";
import { bindPointer } from "pointer.js";
import { post } from "requests.js";
import { createReviewer } from "review.js";
import { buildTrack } from "track.js";
import { startTrial } from "trial.js";
import { createViewport } from "viewport.js";
import { setText } from "words.js";

/** Marks keep one size while edges are dragged about: that for the shortest edge of a floor. */
const SIZES = { spacing: 1.2, leastGap: Infinity };

const HINTS = {
  place: "Click the floor to place a junction, and drag one to move it. Click a junction or an edge to change it.",
  join: "Click two junctions to join them, or drag from one to the other.",
};

const scene = JSON.parse(document.getElementById("scene").textContent);
const canvas = document.getElementById("track");
const history = createHistory(scene.drawing, onEdit);
const reviewer = createReviewer(history, show);
const viewport = createViewport(canvas, { track: () => trial?.track ?? { ...sketch, ...SIZES }, bounds, paint });
const files = bindFiles(scene, history, report);

/** The drawing as it is shown until the planner has answered. */
let sketch = null;
let trial = null;

const editor = {
  tool: "place",
  selected: null,
  joinFrom: null,
  pointer: null,
  isTrying: false,
  sketch: () => sketch,
  set(fields) {
    Object.assign(editor, fields);
    show();
  },
};
const fields = bindFields(scene, history, editor, { report, save: files.save, fit: viewport.fit });

function bounds() {
  const { room, junctions } = history.present();
  return [d3.extent([0, room.width, ...junctions.map(({ x }) => x)]), d3.extent([0, -room.depth, ...junctions.map(({ y }) => -y)])];
}

function paint(painter) {
  const drawing = history.present();
  paintRoom(painter, drawing.room);
  if (trial) {
    return trial.paint(painter);
  }
  const review = reviewer.fresh();
  const track = review?.track ?? sketch;
  // On a floor the edges are drawn bold, as a run's tree is, to stand out from the bays.
  paintTrack(painter, track, { tree: track.floor ? track.edges : [] }, () => paintBays(painter, track.floor));
  paintSelection(painter, drawing, sketch, editor);
  paintLengths(painter, sketch);
  paintViolations(painter, review?.violations ?? []);
  return false;
}

function onEdit() {
  sketch = { ...buildTrack(sceneOf(history.present())), hasPorts: false };
  reviewer.ask();
  show();
}

function report(problem) {
  setText(d3.select("#banner").property("hidden", !problem), problem);
  show();
}

function show() {
  document.body.classList.toggle("is-trying", editor.isTrying);
  if (!editor.isTrying) {
    setText(d3.select("#sentence"), HINTS[editor.tool]);
  }
  const saved = scene.file ? "No unsaved changes" : "No file was named, so download the drawing to keep it";
  setText(d3.select("#subtitle"), files.isUnsaved() ? "Unsaved changes" : saved);
  fields.show();
  reviewer.show();
  viewport.redraw();
}

async function tryIt() {
  try {
    const replay = await (await post("try", history.present())).json();
    trial?.end();
    editor.set({ isTrying: true, selected: null, joinFrom: null });
    trial = startTrial(replay, viewport.redraw);
  } catch (refusal) {
    report(refusal.message);
  }
}

function backToDrawing() {
  trial.end();
  trial = null;
  editor.set({ isTrying: false });
}

document.title = `${scene.stem} · Dispersion designer`;
d3.select("#title").text(scene.file ?? "A new track");
d3.select("#fit").on("click", viewport.fit);
d3.select("#try").on("click", tryIt);
d3.select("#draw").on("click", backToDrawing);
bindPointer(canvas, viewport, history, editor);
onEdit();
