// How each role looks, and the legend. A colour is the name of a variable in base.css.
import { hasRootpath } from "tree.js";

const LOOKS = new Map([
  ["explore", { colour: "blue", shape: d3.symbolCircle }],
  ["wait", { colour: "purple", shape: d3.symbolDiamond }],
  ["settled", { colour: "teal", shape: d3.symbolSquare }],
  ["return", { colour: "orange", shape: d3.symbolTriangle }],
  ["acknowledge", { colour: "purple", shape: d3.symbolCross }],
  ["done", { colour: "orange", shape: d3.symbolStar }],
  ["lead", { colour: "orange", shape: d3.symbolStar }],
  ["guest", { colour: "orange", shape: d3.symbolTriangle }],
  ["tell", { colour: "purple", shape: d3.symbolCross }],
  ["between runs", { colour: "blue", shape: d3.symbolCircle, hollow: true }],
  ["terminated", { colour: "teal", shape: d3.symbolSquare, hollow: true }],
]);

/** For the roles of users' own algorithms. */
const otherLook = d3.scaleOrdinal(
  d3.cross([d3.symbolWye, d3.symbolDiamond], ["orange", "purple", "blue"], (shape, colour) => ({ shape, colour })),
);

const MARK_AREA = 100;

const TREE = { name: "tree", path: "M-9 0H9", colour: "tree", width: 3 };
const ROOTPATH = { name: "rootpath", path: "M-9 0H9", colour: "rootpath", width: 8 };
const HELD_WAY = { name: "way kept for a robot", path: "M-9 0H9", colour: "blue", width: 12, opacity: 0.25 };
const CLOSED_PORT = { name: "closed port", path: "M0-7V7", colour: "purple", width: 3 };

export const roleOf = (robot) => (robot.terminated ? "terminated" : robot.role);
export const lookOf = (role) => LOOKS.get(role) ?? otherLook(role);

export function appendMark(parents) {
  return parents.append("svg").attr("class", "mark").attr("viewBox", "-9 -9 18 18").append("path");
}

export function paintMark(paths, role) {
  paths.each(function (datum) {
    const { shape, colour, hollow } = lookOf(role(datum));
    d3.select(this)
      .attr("d", d3.symbol(shape, MARK_AREA)())
      .style("fill", hollow ? "none" : `var(--${colour})`)
      .style("stroke", hollow ? `var(--${colour})` : "none")
      .style("stroke-width", 2);
  });
}

export function showLegend(robots, track) {
  const counts = d3.sort(d3.rollup(robots, (group) => group.length, roleOf), ([role]) => role);
  const lines = [
    ...(track.root < 0 ? [] : [TREE, hasRootpath(track) ? ROOTPATH : CLOSED_PORT]),
    ...(robots.some((robot) => robot.position) ? [HELD_WAY] : []),
  ];
  const entry = (enter, kind) => enter.append("li").attr("class", kind).call(appendMark).call((li) => li.append("span"));
  const legend = d3.select("#legend");

  const paths = legend.selectAll(".line").data(lines).join((enter) => entry(enter, "line"));
  paths
    .select("path")
    .attr("d", ({ path }) => path)
    .style("stroke", ({ colour }) => `var(--${colour})`)
    .style("stroke-width", ({ width }) => width)
    .style("opacity", ({ opacity }) => opacity);
  paths.select("span").text(({ name }) => name);

  const roles = legend.selectAll(".role").data(counts).join((enter) => entry(enter, "role"));
  paintMark(roles.select("path"), ([role]) => role);
  roles.select("span").text(([role, count]) => `${count} ${role}`);
}
