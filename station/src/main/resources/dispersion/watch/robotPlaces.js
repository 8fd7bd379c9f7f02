// Where each robot is drawn, and how it glides there from where it was.
import { NONE } from "robotTable.js";
import { along, distance } from "track.js";

/** Robots on one node form a sunflower, which packs any number evenly. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Of a larger group only so many are drawn, with its size beside them. */
const MOST_IN_A_GROUP = 18;

/** Robots that cross one edge in a recording set off at so many different times, to be seen apart. */
const LAGS = 6;

/** In robot radii. */
const FIRST_RING = 2.1;
const RING_GROWTH = 1.15;

/** Gives each robot a place on the track, and a nudge from there in robot radii. */
export function arrange(view, track) {
  const spots = view.robots.map((robot) => ownSpot(robot, view, track));
  const groups = [];
  const standing = view.robots.filter((robot) => !spots[robot.seat]);
  for (const [number, robots] of d3.group(standing, (robot) => robot.position?.node ?? robot.node)) {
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
  return { spots, groups };
}

function petal(rank) {
  const radius = Math.sqrt(FIRST_RING ** 2 + RING_GROWTH * Math.min(rank, MOST_IN_A_GROUP));
  const angle = rank * GOLDEN_ANGLE - Math.PI / 4;
  return { dx: radius * Math.cos(angle), dy: radius * Math.sin(angle) };
}

/** The bench knows where a robot is. Any other is drawn where it last reported, or else in its bay. */
function ownSpot(robot, view, track) {
  const onFloor = ([x, y, radians]) => ({ x, y: -y, dx: 0, dy: 0, heading: -radians });
  const { position } = robot;
  if (view.poses?.[robot.seat]) {
    return { ...onFloor(view.poses[robot.seat]), isTrue: true };
  }
  if (position?.way.length > 0) {
    return onFloor([position.way[0].x, position.way[0].y, position.radians]);
  }
  if (position?.share > 0 && robot.drivingPort !== NONE) {
    return { ...along(track.nodes[robot.node].ports[robot.drivingPort], position.share), dx: 0, dy: 0 };
  }
  const bay = !position && track.floor?.bays[robot.node][robot.bay];
  return bay ? { ...onFloor(bay), junction: track.nodes[robot.node], lag: (robot.seat % LAGS) / LAGS } : null;
}

/** A spot on its way to a target. A new target takes over from wherever it has got to. */
export class Tween {
  constructor(target) {
    this.target = target;
    this.endsAt = 0;
  }

  aim(target, now, millis) {
    if (["x", "y", "dx", "dy", "heading"].some((key) => target[key] !== this.target[key])) {
      const [from, to] = [this.target.junction, target.junction];
      // From one bay to another, a robot keeps to the tape.
      this.corners = [this.at(now), ...(from && to && from !== to ? [from, to] : [])];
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
    if (this.corners.length > 1) {
      return { ...this.target, ...alongPath([...this.corners, this.target], Math.max(0, 2 * time - this.target.lag)) };
    }
    // True poses come in a steady stream, which easing would make jerky.
    const share = this.target.isTrue ? time : d3.easeCubicOut(time);
    const [origin] = this.corners;
    const blend = (key) => origin[key] + share * (this.target[key] - origin[key]);
    const spot = { ...this.target, x: blend("x"), y: blend("y"), dx: blend("dx"), dy: blend("dy") };
    const turn = this.target.heading - origin.heading;
    return Number.isNaN(turn) ? spot : { ...spot, heading: origin.heading + share * Math.atan2(Math.sin(turn), Math.cos(turn)) };
  }
}

function alongPath(corners, share) {
  const legs = d3.pairs(corners).filter(([from, to]) => distance(from, to) > 0);
  let left = share * d3.sum(legs, ([from, to]) => distance(from, to));
  for (const [from, to] of legs) {
    const part = left / distance(from, to);
    if (part <= 1) {
      return { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y), heading: Math.atan2(to.y - from.y, to.x - from.x) };
    }
    left -= distance(from, to);
  }
  return {};
}
