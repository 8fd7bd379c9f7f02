// The designer's fields and keys.
import { change, GRID_METRES, junctionOf, removeEdge, removeJunction, snap } from "drawing.js";
import { post } from "requests.js";
import { setText } from "words.js";

const MOST_METRES = 1000;
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

export function bindFields(scene, history, editor, { report, save, fit }) {
  const selected = () => junctionOf(history.present(), editor.selected?.junction);
  const edit = (fields) => history.edit({ ...history.present(), ...fields });

  /** A value that is refused gives way to the one that stands. */
  function onChange(selector, problemWith, apply) {
    d3.select(selector).on("change", ({ target }) => {
      const problem = problemWith(target);
      if (!problem) {
        apply(target);
      }
      report(problem);
      show(true);
    });
  }

  function nameProblem({ value }) {
    const isTaken = history.present().junctions.some((other) => other !== selected() && other.name === value.trim());
    return isTaken ? `Another junction is named '${value.trim()}'.` : value.trim() ? "" : "A junction needs a name.";
  }

  const metresProblem = (least) => ({ valueAsNumber }) =>
    valueAsNumber >= least && valueAsNumber <= MOST_METRES ? "" : `That takes ${least} to ${MOST_METRES} metres.`;

  function remove() {
    const chosen = editor.selected;
    if (chosen) {
      history.edit(selected() ? removeJunction(history.present(), chosen.junction) : removeEdge(history.present(), chosen.edge));
      editor.set({ selected: null });
    }
  }

  async function generate(event) {
    event.preventDefault();
    try {
      const response = await post("generate", { generator: d3.select("#generator").property("value"), room: history.present().room });
      editor.set({ selected: null, joinFrom: null });
      edit(await response.json());
      report("");
    } catch (refusal) {
      report(refusal.message);
    }
  }

  function travel(step) {
    editor.set({ selected: null, joinFrom: null });
    step();
  }

  const useTool = (tool) => () => editor.set({ tool, joinFrom: null });
  const shortcuts = { s: save, z: () => travel(history.undo), y: () => travel(history.redo) };
  const keys = { p: useTool("place"), j: useTool("join"), delete: remove, backspace: remove, escape: () => editor.set({ selected: null, joinFrom: null }) };

  function actionOf(event) {
    const key = event.key?.toLowerCase();
    const isTyping = event.target.matches("input, select");
    if (event.ctrlKey || event.metaKey) {
      return key === "s" || !isTyping ? shortcuts[key === "z" && event.shiftKey ? "y" : key] : undefined;
    }
    if (ARROWS[key] && selected() && !isTyping) {
      const { id, x, y } = selected();
      const [right, up] = ARROWS[key];
      return () => history.edit(change(history.present(), id, { x: snap(x + right * GRID_METRES), y: snap(y + up * GRID_METRES) }));
    }
    return isTyping || event.altKey ? undefined : keys[key];
  }

  onChange("#name", nameProblem, ({ value }) => history.edit(change(history.present(), selected().id, { name: value.trim() })));
  for (const axis of ["x", "y"]) {
    onChange(`#${axis}`, metresProblem(0), (field) => history.edit(change(history.present(), selected().id, { [axis]: field.valueAsNumber })));
  }
  for (const side of ["width", "depth"]) {
    onChange(`#${side}`, metresProblem(1), (field) => edit({ room: { ...history.present().room, [side]: field.valueAsNumber } }) && fit());
  }
  onChange("#robots", (field) => field.validationMessage, (field) => edit({ robots: field.valueAsNumber || null }));
  onChange("#algorithm", () => "", ({ value }) => edit({ algorithm: value }));
  d3.select("#algorithm").selectAll("option").data(scene.algorithms).join("option").text((name) => name);
  d3.select("#make-root").on("click", () => edit({ root: selected().id }));
  d3.select("#delete").on("click", remove);
  d3.select("#generate").on("submit", generate);
  d3.select("#tool-place").on("click", keys.p);
  d3.select("#tool-join").on("click", keys.j);
  d3.select("#undo").on("click", shortcuts.z);
  d3.select("#redo").on("click", shortcuts.y);
  // The canvas keeps the focus from leaving a field by itself, and a field's edit belongs to the old selection.
  d3.select("#track").on("pointerdown", () => document.activeElement?.blur());
  document.addEventListener("keydown", (event) => {
    const action = editor.isTrying ? undefined : actionOf(event);
    if (action) {
      event.preventDefault();
      document.activeElement?.blur();
      action();
    }
  });

  /** The field that has the focus is left as it is typed, unless `always`. */
  function show(always = false) {
    const drawing = history.present();
    const junction = selected();
    const millimetres = (metres) => metres && Number(metres.toFixed(3));
    const values = { ...drawing.room, name: junction?.name, x: millimetres(junction?.x), y: millimetres(junction?.y), robots: drawing.robots, algorithm: drawing.algorithm ?? "dfs" };
    for (const [id, value] of Object.entries(values)) {
      const field = document.getElementById(id);
      if (always || field !== document.activeElement) {
        field.value = value ?? "";
      }
    }
    d3.select("#selection").property("hidden", editor.selected === null);
    setText(d3.select("#selection-title"), junction ? "Junction" : "Edge");
    d3.selectAll("#junction-fields, #make-root").property("hidden", !junction);
    d3.select("#make-root").property("disabled", junction?.id === drawing.root);
    d3.select("#undo").property("disabled", !history.mayUndo());
    d3.select("#redo").property("disabled", !history.mayRedo());
    ["place", "join"].forEach((tool) => d3.select(`#tool-${tool}`).attr("aria-pressed", editor.tool === tool));
  }

  return { show };
}
