// Paints the robots. In an election those with heads get a ring, and those who are out turn pale.
import { NONE } from "cast.js";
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
export function paintHeldWays(brush, track, robots) {
  const { context, colours } = brush;
  Object.assign(context, { globalAlpha: HELD_OPACITY, lineCap: "round", lineJoin: "round" });
  for (const { position, node, drivingPort } of robots.filter((robot) => robot.position)) {
    if (position.way.length > 1) {
      context.beginPath();
      position.way.map(({ x, y }) => brush.toScreen({ x, y: -y })).forEach(({ x, y }) => context.lineTo(x, y));
      Object.assign(context, { strokeStyle: colours.blue, lineWidth: 2 * brush.floor.robotRadius * brush.scale });
      context.stroke();
    } else if (position.way.length === 0 && position.holdsEdge && drivingPort !== NONE) {
      strokeEdges(brush, [track.nodes[node].ports[drivingPort].edge], "blue", 3 * brush.radius);
    }
  }
  Object.assign(context, { globalAlpha: 1, lineCap: "butt" });
}

/** Returns the marks that it has drawn, for clicks to find. */
export function paintRobots(brush, { robots, groups, selected }, spots) {
  const marks = robots.map((robot) => place(brush, robot, spots[robot.seat]));
  const shown = marks.filter((mark) => brush.sees(mark) && (!mark.spot.hidden || mark.robot.seat === selected || mark.robot.trouble));
  // Settled robots first, so that those who travel pass over them.
  for (const mark of d3.sort(shown, ({ robot }) => !robot.settled)) {
    paintRobot(brush, mark);
  }
  for (const { seat, size } of groups) {
    const beside = offset(brush.toScreen(spots[seat]), 0, GROUP_RADII * brush.radius);
    paintText(brush, `×${size}`, beside, { font: "700 13px", colour: "blue", align: "left" });
  }
  if (marks[selected]) {
    ring(brush, marks[selected], marks[selected].radius + 6, "ink");
  }
  paintNames(brush, shown, selected);
  return shown;
}

function paintNames(brush, marks, selected) {
  const troubled = marks.filter(({ robot }) => robot.trouble);
  const hasRoom = marks.length <= MOST_NAMED && brush.radius >= LEAST_NAMED_RADIUS;
  const calm = marks.filter(({ robot }) => !robot.trouble && (hasRoom || robot.seat === selected));
  // In a crowd a name points away from the middle.
  const angle = ({ spot }) => (spot.dx || spot.dy ? Math.atan2(spot.dy, spot.dx) : Math.PI / 2);
  (hasRoom ? marks : []).forEach((mark) => reserve(brush, mark, 0.7 * mark.radius));
  for (const mark of troubled) {
    ring(brush, mark, mark.radius + 4, "on-warning", 6);
    ring(brush, mark, mark.radius + 4, "warning", 4);
  }
  for (const mark of troubled.slice(0, MOST_TROUBLES_NAMED)) {
    const text = `${shorten(mark.robot.name)}: ${TROUBLES[mark.robot.trouble.kind].word}`;
    const style = { angle: angle(mark), urgent: true, font: "700 12px", colour: "on-warning", rim: "warning" };
    paintLabel(brush, text, { ...mark, radius: mark.radius + 6 }, style);
  }
  for (const mark of calm) {
    // One in the middle of a node has the node's ring round it.
    const isInRing = mark.spot.heading === undefined && !mark.spot.dx;
    paintLabel(brush, shorten(mark.robot.name), { ...mark, radius: (isInRing ? 1.8 : 1) * mark.radius }, { angle: angle(mark), urgent: mark.robot.seat === selected, font: "11px", colour: "faint" });
  }
}

function place(brush, robot, spot) {
  const { x, y } = brush.toScreen(spot);
  const radius = spot.heading === undefined ? brush.radius : brush.floor.robotRadius * brush.scale;
  return { robot, spot, radius, x: x + spot.dx * radius, y: y + spot.dy * radius };
}

function paintRobot(brush, mark) {
  const { context, colours } = brush;
  const { shape, hollow, ...look } = lookOf(roleOf(mark.robot));
  // What a lost robot last said may be true no longer.
  const colour = mark.robot.trouble?.kind === "LOST" ? "edge" : look.colour;
  const hasBody = mark.spot.heading !== undefined;
  const size = hasBody ? 0.6 * mark.radius : mark.radius;
  context.globalAlpha = mark.robot.variables.ballot === "OUT" ? OUT_OPACITY : 1;
  if (hasBody) {
    paintBody(brush, mark, colour);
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
    ring(brush, mark, mark.radius + 1.5, "orange");
  }
}

/** A robot on a floor, at its true size, with a dot for its nose. */
function paintBody(brush, mark, colour) {
  const { context, colours } = brush;
  const nose = offset(mark, mark.spot.heading, mark.radius);
  context.beginPath();
  context.arc(mark.x, mark.y, mark.radius, 0, 2 * Math.PI);
  context.fillStyle = colours.paper;
  context.fill();
  ring(brush, mark, mark.radius, colour);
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
