// Where each robot is drawn, and how it glides there from where it was.
import { NONE } from "cast.js";
import { along } from "track.js";

/** Robots on one node form a sunflower, which packs any number evenly. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Of a larger group only so many are drawn, with its size beside them. */
const MOST_IN_A_GROUP = 18;

/** In robot radii. */
const FIRST_RING = 2.1;
const RING_GROWTH = 1.15;

/** A real robot reports only its arrival, so one that is driving is drawn half way. */
const DRIVING_SHARE = 0.5;

/** Gives each robot a place on the track, and a nudge from there in robot radii. */
export function arrange(view, track) {
  const spots = [];
  const groups = [];
  const standing = view.robots.filter((robot) => robot.drivingPort === NONE && !view.poses?.[robot.seat]);
  for (const [number, robots] of d3.group(standing, (robot) => robot.node)) {
    const node = track.nodes[number];
    const host = robots.find((robot) => robot.home === number);
    const guests = robots.filter((robot) => robot !== host);
    if (host) {
      spots[host.seat] = { x: node.x, y: node.y, dx: 0, dy: 0 };
    }
    guests.forEach((robot, rank) => {
      spots[robot.seat] = { x: node.x, y: node.y, ...petal(rank), hidden: rank >= MOST_IN_A_GROUP };
    });
    if (guests.length > MOST_IN_A_GROUP) {
      groups.push({ seat: guests[0].seat, size: guests.length });
    }
  }
  for (const robot of view.robots) {
    spots[robot.seat] ??= underWay(robot, view, track);
  }
  return { spots, groups };
}

function petal(rank) {
  const radius = Math.sqrt(FIRST_RING ** 2 + RING_GROWTH * Math.min(rank, MOST_IN_A_GROUP));
  const angle = rank * GOLDEN_ANGLE - Math.PI / 4;
  return { dx: radius * Math.cos(angle), dy: radius * Math.sin(angle) };
}

function underWay(robot, view, track) {
  const pose = view.poses?.[robot.seat];
  if (pose) {
    return { x: pose[0], y: -pose[1], dx: 0, dy: 0, heading: -pose[2] };
  }
  return { ...along(track.nodes[robot.node].ports[robot.drivingPort], DRIVING_SHARE), dx: 0, dy: 0 };
}

/** A spot on its way to a target. A new target takes over from wherever it has got to. */
export class Glider {
  constructor(target) {
    this.target = target;
    this.endsAt = 0;
  }

  aim(target, now, millis) {
    if (["x", "y", "dx", "dy", "heading"].some((key) => target[key] !== this.target[key])) {
      this.origin = this.at(now);
      this.startsAt = now;
      this.endsAt = now + millis;
    }
    this.target = target;
  }

  at(now) {
    if (now >= this.endsAt) {
      return this.target;
    }
    const time = Math.max(0, now - this.startsAt) / (this.endsAt - this.startsAt);
    // True poses come in a steady stream, which easing would make jerky.
    const share = this.target.heading === undefined ? d3.easeCubicOut(time) : time;
    const blend = (key) => this.origin[key] + share * (this.target[key] - this.origin[key]);
    const spot = { ...this.target, x: blend("x"), y: blend("y"), dx: blend("dx"), dy: blend("dy") };
    return this.target.heading === undefined ? spot : { ...spot, heading: blend("heading") };
  }
}
