// Paints the robots. In an election those with heads get a ring, and those who are out turn pale.
import { NONE } from "robotTable.js";
import { paintLabel, paintText, reserve, shorten } from "labels.js";
import { strokeEdges } from "paintTrack.js";
import { lookOf, roleOf } from "roles.js";
import { offset } from "track.js";
import { TROUBLES } from "words.js";

const OUT_OPACITY = 0.3;
const GROUP_RADII = 5.9;
const HELD_OPACITY = 0.25;

/** With more robots in sight, or smaller ones, only those in trouble and the chosen one are named. */
const MOST_NAMED = 40;
const LEAST_NAMED_RADIUS = 5.5;
const MOST_TROUBLES_NAMED = 12;

/** The floor that traffic control keeps for each robot that drives. */
export function paintHeldWays(painter, track, robots) {
  const { context, colours } = painter;
  Object.assign(context, { globalAlpha: HELD_OPACITY, lineCap: "round", lineJoin: "round" });
  for (const { position, node, drivingPort } of robots.filter((robot) => robot.position)) {
    if (position.way.length > 1) {
      context.beginPath();
      position.way.map(({ x, y }) => painter.toScreen({ x, y: -y })).forEach(({ x, y }) => context.lineTo(x, y));
      Object.assign(context, { strokeStyle: colours.blue, lineWidth: 2 * painter.floor.robotRadius * painter.scale });
      context.stroke();
    } else if (position.way.length === 0 && position.holdsEdge && drivingPort !== NONE) {
      strokeEdges(painter, [track.nodes[node].ports[drivingPort].edge], "blue", 3 * painter.radius);
    }
  }
  Object.assign(context, { globalAlpha: 1, lineCap: "butt" });
}

/** Returns the marks that it has drawn, for clicks to find. */
export function paintRobots(painter, { robots, groups, selected }, spots) {
  const marks = robots.map((robot) => place(painter, robot, spots[robot.seat]));
  const shown = marks.filter((mark) => painter.sees(mark) && (!mark.spot.hidden || mark.robot.seat === selected || mark.robot.trouble));
  // Settled robots first, so that those who travel pass over them.
  for (const mark of d3.sort(shown, ({ robot }) => !robot.settled)) {
    paintRobot(painter, mark);
  }
  for (const { seat, size } of groups) {
    const beside = offset(painter.toScreen(spots[seat]), 0, GROUP_RADII * painter.radius);
    paintText(painter, `×${size}`, beside, { font: "700 13px", colour: "blue", align: "left" });
  }
  if (marks[selected]) {
    ring(painter, marks[selected], marks[selected].radius + 6, "ink");
  }
  paintNames(painter, shown, selected);
  return shown;
}

function paintNames(painter, marks, selected) {
  const troubled = marks.filter(({ robot }) => robot.trouble);
  const hasRoom = marks.length <= MOST_NAMED && painter.radius >= LEAST_NAMED_RADIUS;
  const calm = marks.filter(({ robot }) => !robot.trouble && (hasRoom || robot.seat === selected));
  // In a crowd a name points away from the middle.
  const angle = ({ spot }) => (spot.dx || spot.dy ? Math.atan2(spot.dy, spot.dx) : Math.PI / 2);
  (hasRoom ? marks : []).forEach((mark) => reserve(painter, mark, 0.7 * mark.radius));
  for (const mark of troubled) {
    ring(painter, mark, mark.radius + 4, "on-warning", 6);
    ring(painter, mark, mark.radius + 4, "warning", 4);
  }
  for (const mark of troubled.slice(0, MOST_TROUBLES_NAMED)) {
    const text = `${shorten(mark.robot.name)}: ${TROUBLES[mark.robot.trouble.kind].word}`;
    const style = { angle: angle(mark), urgent: true, font: "700 12px", colour: "on-warning", rim: "warning" };
    paintLabel(painter, text, { ...mark, radius: mark.radius + 6 }, style);
  }
  for (const mark of calm) {
    // One in the middle of a node has the node's ring round it.
    const isInRing = mark.spot.heading === undefined && !mark.spot.dx;
    paintLabel(painter, shorten(mark.robot.name), { ...mark, radius: (isInRing ? 1.8 : 1) * mark.radius }, { angle: angle(mark), urgent: mark.robot.seat === selected, font: "11px", colour: "faint" });
  }
}

function place(painter, robot, spot) {
  const { x, y } = painter.toScreen(spot);
  const radius = spot.heading === undefined ? painter.radius : painter.floor.robotRadius * painter.scale;
  return { robot, spot, radius, x: x + spot.dx * radius, y: y + spot.dy * radius };
}

function paintRobot(painter, mark) {
  const { context, colours } = painter;
  const { shape, hollow, ...look } = lookOf(roleOf(mark.robot));
  // What a lost robot last said may be true no longer.
  const colour = mark.robot.trouble?.kind === "LOST" ? "edge" : look.colour;
  const hasBody = mark.spot.heading !== undefined;
  const size = hasBody ? 0.6 * mark.radius : mark.radius;
  context.globalAlpha = mark.robot.variables.ballot === "OUT" ? OUT_OPACITY : 1;
  if (hasBody) {
    paintBody(painter, mark, colour);
  }
  context.translate(mark.x, mark.y);
  context.beginPath();
  shape.draw(context, 2.3 * size ** 2);
  Object.assign(context, {
    fillStyle: colours[hollow ? "paper" : colour],
    strokeStyle: colours[hollow ? colour : "paper"],
    lineWidth: hollow ? Math.max(1, size / 4) : 1,
  });
  context.fill();
  if (hollow || !mark.robot.settled) {
    context.stroke();
  }
  context.translate(-mark.x, -mark.y);
  context.globalAlpha = 1;
  if (mark.robot.variables.ballot === "HEADS") {
    ring(painter, mark, mark.radius + 1.5, "orange");
  }
}

/** A robot on a floor, at its true size, with a dot for its nose. */
function paintBody(painter, mark, colour) {
  const { context, colours } = painter;
  const nose = offset(mark, mark.spot.heading, mark.radius);
  context.beginPath();
  context.arc(mark.x, mark.y, mark.radius, 0, 2 * Math.PI);
  context.fillStyle = colours.paper;
  context.fill();
  ring(painter, mark, mark.radius, colour);
  context.beginPath();
  context.arc(nose.x, nose.y, Math.max(2, mark.radius / 5), 0, 2 * Math.PI);
  context.fillStyle = colours.ink;
  context.fill();
}

function ring({ context, colours }, { x, y }, radius, colour, lineWidth = 2) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: colours[colour], lineWidth });
  context.stroke();
}
