// Paints the robots. In an election those with heads get a ring, and those who are out turn pale.
import { paintText } from "paintTrack.js";
import { lookOf, roleOf } from "roles.js";
import { offset } from "track.js";

const OUT_OPACITY = 0.3;
const GROUP_RADII = 5.9;

/** Returns the marks that it has drawn, for clicks to find. */
export function paintRobots(brush, { robots, groups, selected }, spots) {
  const marks = robots.map((robot) => place(brush, robot, spots[robot.seat]));
  const shown = marks.filter((mark) => brush.sees(mark) && (!mark.spot.hidden || mark.robot.seat === selected));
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
  return shown;
}

function place(brush, robot, spot) {
  const { x, y } = brush.toScreen(spot);
  const radius = spot.heading === undefined ? brush.radius : brush.floor.robotRadius * brush.scale;
  return { robot, spot, radius, x: x + spot.dx * radius, y: y + spot.dy * radius };
}

function paintRobot(brush, mark) {
  const { context, colours } = brush;
  const { shape, colour, hollow } = lookOf(roleOf(mark.robot));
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

/** A robot on the bench, at its true size, with a dot for its nose. */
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

function ring({ context, colours }, { x, y }, radius, colour) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: colours[colour], lineWidth: 2 });
  context.stroke();
}
