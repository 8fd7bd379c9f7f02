// What clicks and drags on the designer's canvas do.
import { change, join, place, snap } from "drawing.js";
import { along } from "track.js";

const JUNCTION_PIXELS = 16;
const EDGE_PIXELS = 7;
const SAMPLE_PIXELS = 4;
const MOST_SAMPLES = 400;

/** `editor` has the tool, the selection and the end of the line that is being drawn. */
export function bindPointer(canvas, viewport, history, editor) {
  const pixels = (event) => d3.pointer(event.changedTouches?.[0] ?? event, canvas);
  const away = ([x, y], point) => Math.hypot(viewport.transform().applyX(point.x) - x, viewport.transform().applyY(point.y) - y);

  function metres(event) {
    const [x, y] = viewport.transform().invert(pixels(event));
    return { x, y: -y };
  }

  function snapped(event) {
    const { x, y } = metres(event);
    const { width, depth } = history.present().room;
    return { x: snap(Math.max(0, Math.min(width, x))), y: snap(Math.max(0, Math.min(depth, y))) };
  }

  function junctionAt(event) {
    const distance = (junction) => away(pixels(event), { x: junction.x, y: -junction.y });
    const nearest = d3.least(history.present().junctions, distance);
    return nearest && distance(nearest) <= JUNCTION_PIXELS ? nearest : null;
  }

  /** An edge may be a curve, so points along it are tried. */
  function edgeAt(event) {
    const at = pixels(event);
    return editor.sketch().edges.findIndex((edge) => {
      const length = viewport.transform().k * Math.max(1, Math.hypot(edge.from.x - edge.to.x, edge.from.y - edge.to.y));
      const samples = Math.min(MOST_SAMPLES, Math.ceil(length / SAMPLE_PIXELS));
      return d3.range(samples).some((step) => away(at, along({ edge, forward: true }, step / samples)) <= EDGE_PIXELS);
    });
  }

  function joinTo(junction) {
    const from = editor.joinFrom;
    if (from !== null && from !== junction.id) {
      history.edit(join(history.present(), from, junction.id));
      editor.set({ joinFrom: null, selected: null });
    } else {
      editor.set({ joinFrom: from === null ? junction.id : null, selected: null, pointer: null });
    }
  }

  function onClick(event) {
    const junction = junctionAt(event);
    const edge = junction ? -1 : edgeAt(event);
    const { x, y } = metres(event);
    const { room, junctions } = history.present();
    const spot = snapped(event);
    const isFree = x >= 0 && y >= 0 && x <= room.width && y <= room.depth && !junctions.some((each) => each.x === spot.x && each.y === spot.y);
    if (junction && editor.tool === "join") {
      joinTo(junction);
    } else if (junction || edge >= 0) {
      editor.set({ joinFrom: null, selected: junction ? { junction: junction.id } : { edge } });
    } else if (editor.tool === "place" && isFree) {
      history.edit(place(history.present(), spot));
      editor.set({ selected: { junction: history.present().junctions.at(-1).id } });
    } else {
      editor.set({ joinFrom: null, selected: null });
    }
  }

  function onDragStart(start) {
    const { id } = start.subject;
    const origin = pixels(start.sourceEvent);
    let isDrag = false;
    let hasMoved = false;
    start.on("drag", ({ sourceEvent }) => {
      const [x, y] = pixels(sourceEvent);
      isDrag ||= Math.hypot(x - origin[0], y - origin[1]) > SAMPLE_PIXELS;
      if (isDrag && editor.tool === "join") {
        editor.set({ joinFrom: id, pointer: metres(sourceEvent), selected: null });
      } else if (isDrag) {
        hasMoved = history.edit(change(history.present(), id, snapped(sourceEvent)), hasMoved) || hasMoved;
        editor.set({ selected: { junction: id } });
      }
    });
    start.on("end", ({ sourceEvent }) => {
      if (isDrag && editor.tool === "join") {
        history.edit(join(history.present(), id, junctionAt(sourceEvent)?.id ?? id));
        editor.set({ joinFrom: null });
      }
    });
  }

  // A drag that begins on a junction is ours. Any other goes on to the viewport, and pans.
  const drag = d3
    .drag()
    .container(canvas)
    .clickDistance(SAMPLE_PIXELS)
    .subject(({ sourceEvent }) => (editor.isTrying ? null : junctionAt(sourceEvent)))
    .on("start", onDragStart);
  const selection = d3.select(canvas);
  const pans = ["mousedown.zoom", "touchstart.zoom"].map((type) => [type, selection.on(type)]);
  pans.forEach(([type]) => selection.on(type, null));
  selection.call(drag).on("dblclick.zoom", null);
  pans.forEach(([type, listener]) => selection.on(type, listener, { passive: false }));
  selection
    .on("click", (event) => editor.isTrying || onClick(event))
    .on("mousemove.join", (event) => editor.joinFrom === null || editor.set({ pointer: metres(event) }));
}
