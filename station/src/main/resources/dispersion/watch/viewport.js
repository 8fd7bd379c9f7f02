// A canvas that can be panned and zoomed, and that is drawn again only when something has changed.
// The dashboard and the designer both draw through it.

const MARGIN_PIXELS = 44;
const MOST_PIXELS_AN_EDGE = 900;
const OVERHANG_PIXELS = 40;
const COLOURS = ["paper", "panel", "rule", "ink", "faint", "edge", "tree", "rootpath", "warning", "on-warning", "blue", "orange", "purple", "teal"];

/** A node's ring has this many robot radii, and rings keep apart. */
export const RING_RADII = 1.35;

/**
 * `content.track()` gives the sizes, `content.bounds()` what Fit shows, and `content.paint(painter)`
 * draws. That returns true for as long as something moves.
 */
export function createViewport(canvas, content) {
  const context = canvas.getContext("2d");
  const zoom = d3.zoom().clickDistance(4).on("zoom", onZoom);
  let colours = readColours();
  let transform = d3.zoomIdentity;
  let fitted = true;
  let requested = false;

  function onZoom(event) {
    transform = event.transform;
    fitted = !event.sourceEvent;
    redraw();
  }

  function fit() {
    const { spacing } = content.track();
    const [[left, right], [top, bottom]] = content.bounds();
    const margin = Math.min(MARGIN_PIXELS, canvas.clientWidth / 12);
    const width = Math.max(1, canvas.clientWidth - 2 * margin);
    const height = Math.max(1, canvas.clientHeight - 2 * margin);
    const scale = Math.min(width / Math.max(right - left, 2 * spacing), height / Math.max(bottom - top, 2 * spacing));
    zoom.scaleExtent([scale / 2, Math.max(2 * scale, MOST_PIXELS_AN_EDGE / spacing)]);
    const centred = d3.zoomIdentity
      .translate(canvas.clientWidth / 2, canvas.clientHeight / 2)
      .scale(scale)
      .translate(-(left + right) / 2, -(top + bottom) / 2);
    d3.select(canvas).call(zoom.transform, centred);
  }

  function resize() {
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    if (fitted) {
      fit();
    }
    // A new size clears the canvas, which must not show for a frame.
    paint();
  }

  function redraw() {
    if (!requested) {
      requested = true;
      requestAnimationFrame(() => {
        requested = false;
        paint();
      });
    }
  }

  function paint() {
    const { clientWidth: width, clientHeight: height } = canvas;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, width, height);
    if (content.paint(createPainter(context, colours, transform, content.track(), { width, height }))) {
      redraw();
    }
  }

  d3.select(canvas).call(zoom);
  new ResizeObserver(resize).observe(canvas);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    colours = readColours();
    redraw();
  });
  return { fit, redraw, transform: () => transform };
}

function readColours() {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)]));
}

/** A robot's radius in pixels, with so many pixels to a unit of the track. */
export function markRadius(track, scale) {
  const edgePixels = track.spacing * scale;
  const room = (track.leastGap * scale) / (2 * RING_RADII) - 0.6;
  return Math.max(1.2, Math.min(10, edgePixels * 0.26, 3 + edgePixels * 0.06, room));
}

/** What the painters share. They work in pixels, so that lines and text keep their size in a zoom. */
function createPainter(context, colours, transform, track, { width, height }) {
  return {
    context,
    colours,
    width,
    height,
    scale: transform.k,
    floor: track.floor,
    edgePixels: track.spacing * transform.k,
    radius: markRadius(track, transform.k),
    // The rectangles that labels keep clear of.
    taken: [],
    toScreen: (point) => ({ x: transform.applyX(point.x), y: transform.applyY(point.y) }),
    sees: ({ x, y }) => x > -OVERHANG_PIXELS && x < width + OVERHANG_PIXELS && y > -OVERHANG_PIXELS && y < height + OVERHANG_PIXELS,
  };
}
