// Asks the planner about each drawing, and shows its answer beside the room.
import { post } from "requests.js";
import { buildTrack } from "track.js";
import { count, roughly, setText } from "words.js";

/** One question is under way at a time, and the next is about the latest drawing. */
export function createReviewer(history, onAnswer) {
  let answer = { drawing: null, violations: [] };
  let isAsking = false;

  async function ask() {
    const drawing = history.present();
    if (isAsking || answer.drawing === drawing) {
      return;
    }
    isAsking = true;
    const review =
      drawing.junctions.length === 0
        ? { violations: [] }
        : await post("plan", drawing).then((response) => response.json()).catch((refusal) => ({ violations: [], refusal: refusal.message }));
    answer = { ...review, drawing, track: review.scene && buildTrack({ ...review.scene, root: 0 }) };
    isAsking = false;
    onAnswer();
    ask();
  }

  const isFresh = () => answer.drawing === history.present();

  function show() {
    const { violations, figures, times = [], refusal } = answer;
    const isSound = isFresh() && figures !== undefined && violations.length === 0;
    const verdict = refusal ?? (violations.length > 0 ? count(violations.length, "broken rule") : figures ? "This track can be built" : "The room is empty");
    setText(d3.select("#verdict").attr("class", !isFresh() ? "planning" : isSound ? "sound" : ""), isFresh() ? verdict : "Planning…");
    const items = d3.select("#violations").selectAll("li").data(violations).join((enter) => pair(enter.append("li"), "span", "p"));
    items.select("span").text((violation, index) => index + 1);
    items.select("p").text((violation) => violation.reason);
    const rows = d3.select("#figures").selectAll("div").data(figures ? facts(figures, times) : []).join((enter) => pair(enter.append("div"), "dt", "dd"));
    rows.select("dt").text(([label]) => label);
    rows.select("dd").text(([, value]) => value);
    d3.selectAll("#try, #print-sheet, #download-sheet").property("disabled", !isSound);
  }

  return { ask, show, fresh: () => (isFresh() ? answer : null) };
}

function pair(parents, first, second) {
  parents.append(first);
  parents.append(second);
  return parents;
}

function facts({ width, depth, tapeMetres, tags }, times) {
  return [
    ["Area", `${width.toFixed(1)} × ${depth.toFixed(1)} m, ${(width * depth).toFixed(1)} m²`],
    ["Tape", `${Math.ceil(tapeMetres)} m`],
    ["Tags", tags],
    ...times.map(({ algorithm, seconds, note }) => [`Time with ${algorithm}`, note ?? `about ${roughly(seconds)}`]),
  ];
}
