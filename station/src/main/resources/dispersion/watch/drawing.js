// A drawing, and the edits that make one drawing of another. None changes its argument, so undo is a list.
// Positions are in metres from the room's near left corner. Drawing.java reads the same.

const GRID_LINES_A_METRE = 10;
const MOST_UNDOS = 200;

export const GRID_METRES = 1 / GRID_LINES_A_METRE;
export const snap = (metres) => Math.round(metres * GRID_LINES_A_METRE) / GRID_LINES_A_METRE;
export const junctionOf = (drawing, id) => drawing.junctions.find((junction) => junction.id === id);

export function place(drawing, { x, y }) {
  const id = (d3.max(drawing.junctions, (junction) => junction.id) ?? -1) + 1;
  const junctions = [...drawing.junctions, { id, name: freeName(drawing), x, y }];
  return { ...drawing, junctions, root: drawing.root ?? id };
}

/** A to Z, and then A2 and so on. */
function freeName(drawing) {
  const used = new Set(drawing.junctions.map((junction) => junction.name));
  const nth = (number) => String.fromCharCode(65 + (number % 26)) + (number < 26 ? "" : Math.floor(number / 26) + 1);
  return d3.range(used.size + 1).map(nth).find((name) => !used.has(name));
}

export function change(drawing, id, fields) {
  return { ...drawing, junctions: drawing.junctions.map((junction) => (junction.id === id ? { ...junction, ...fields } : junction)) };
}

export function join(drawing, from, to) {
  const isJoined = from === to || drawing.edges.some((edge) => edge.includes(from) && edge.includes(to));
  return isJoined ? drawing : { ...drawing, edges: [...drawing.edges, [from, to]] };
}

export function removeJunction(drawing, id) {
  const junctions = drawing.junctions
    .filter((junction) => junction.id !== id)
    .map((junction) => (junction.portZero === id ? { ...junction, portZero: null } : junction));
  const root = drawing.root === id ? (junctions[0]?.id ?? null) : drawing.root;
  return { ...drawing, junctions, root, edges: drawing.edges.filter((edge) => !edge.includes(id)) };
}

export const removeEdge = (drawing, index) => ({ ...drawing, edges: drawing.edges.filter((edge, at) => at !== index) });

/** The drawing as a scene for track.js. Its ports are not yet the planner's. */
export function sceneOf(drawing) {
  const numbers = new Map(drawing.junctions.map((junction, number) => [junction.id, number]));
  const degrees = drawing.junctions.map(() => 0);
  const end = (id) => [numbers.get(id), degrees[numbers.get(id)]++];
  return { nodes: drawing.junctions, edges: drawing.edges.map((edge) => edge.flatMap(end)), root: numbers.get(drawing.root) ?? -1 };
}

/** The present drawing, and those before and after it. */
export function createHistory(first, onChange) {
  const past = [];
  const future = [];
  let present = first;

  function step(from, to) {
    if (from.length > 0) {
      to.push(present);
      present = from.pop();
      onChange();
    }
  }

  return {
    present: () => present,
    /** With `continues`, it is part of the last edit, as each step of a drag is. */
    edit(next, continues = false) {
      if (JSON.stringify(next) === JSON.stringify(present)) {
        return false;
      }
      if (!continues) {
        past.push(present);
        past.splice(0, past.length - MOST_UNDOS);
      }
      future.length = 0;
      present = next;
      onChange();
      return true;
    },
    undo: () => step(past, future),
    redo: () => step(future, past),
    mayUndo: () => past.length > 0,
    mayRedo: () => future.length > 0,
  };
}
