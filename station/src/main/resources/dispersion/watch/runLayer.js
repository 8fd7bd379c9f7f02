// A run on the canvas: the track with its tree, and the robots as they glide over it.
import { arrange, Tween } from "robotPlaces.js";
import { paintHeldWays, paintRobots } from "paintRobots.js";
import { paintTrack } from "paintTrack.js";
import { findTree } from "tree.js";

/** On a larger track robots jump, and the canvas is drawn only once for each change. */
const MOST_NODES_ANIMATED = 3000;

const CLICK_PIXELS = 22;
const POSE_MILLIS = 120;

export function createRunLayer(track) {
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches || track.nodes.length > MOST_NODES_ANIMATED;
  const tweens = [];
  let scene = { robots: [], groups: [], tree: [], rootpath: [], closed: [], selected: null };
  let drawn = [];

  function show(view, selected) {
    const { spots, groups } = arrange(view, track);
    const millis = Math.max(100, Math.min(track.floor ? 1200 : 600, 800 * view.paceSeconds));
    const now = performance.now();
    spots.forEach((spot, seat) => (tweens[seat] ??= new Tween(spot)).aim(spot, now, still ? 0 : spot.isTrue ? POSE_MILLIS : millis));
    scene = { robots: view.robots, groups, selected, ...findTree(view.robots, track) };
  }

  function paint(painter) {
    const now = performance.now();
    paintTrack(painter, track, scene, () => paintHeldWays(painter, track, scene.robots));
    drawn = paintRobots(painter, scene, tweens.map((tween) => tween.at(now)));
    return tweens.some((tween) => tween.endsAt > now);
  }

  function seatAt([x, y]) {
    const away = (mark) => Math.hypot(mark.x - x, mark.y - y);
    const nearest = d3.least(drawn, away);
    return nearest && away(nearest) < Math.max(CLICK_PIXELS, nearest.radius) ? nearest.robot.seat : null;
  }

  return { show, paint, seatAt };
}
