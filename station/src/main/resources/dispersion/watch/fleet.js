// The list of robots, always in the order of their seats, and the station's notices.
import { NONE } from "robotTable.js";
import { healthLine } from "health.js";
import { appendMark, paintMark, roleOf } from "roles.js";
import { setText, timeOfDay, TROUBLES } from "words.js";

const MOST_LISTED = 60;

/** Robots answer a beacon each second, so a shorter silence is none. */
const USUAL_SILENCE_SECONDS = 2;

export function showFleet(view, track, actions) {
  const words = d3.select("#search").property("value").toLowerCase().split(/\s+/);
  const matches = (entry) => words.every((word) => `${entry.name} ${entry.where} ${entry.role} ${entry.trouble}`.toLowerCase().includes(word));
  const found = view.robots.map((robot) => describe(robot, track)).filter(matches);
  const listed = d3.sort(d3.sort(found, (entry) => !entry.trouble).slice(0, MOST_LISTED), (entry) => entry.seat);
  const items = d3.select("#fleet").selectAll("li").data(listed, (entry) => entry.seat).join(appendItem);

  items
    .classed("troubled", (entry) => entry.trouble)
    .select(".who")
    .attr("aria-pressed", (entry) => entry.seat === actions.selected)
    .on("click", (event, entry) => actions.select(entry.seat));
  paintMark(items.select("path"), (entry) => entry.role);
  for (const part of ["name", "trouble", "where", "health"]) {
    setText(items.select(`.${part}`).property("hidden", (entry) => !entry[part]), (entry) => entry[part]);
  }
  bindHandOver(items, view, (entry) => entry.seat === actions.selected, actions.handOver);
  showCounts(view, found.length, listed.length);
  showNotices(view.notices ?? []);
}

/** Gives the wanted items a button for each spare. */
export function bindHandOver(items, view, isWanted, handOver) {
  const spares = view.mayControl && !view.recorded && !view.homeward ? view.spares : [];
  const buttons = items
    .selectAll(".hand-over")
    .data((item) => (isWanted(item) ? spares.map((spare) => ({ spare, seat: item.seat })) : []))
    .join("button")
    .attr("class", "hand-over")
    .on("click", (event, { spare, seat }) => handOver(seat, spare.name));
  setText(buttons, ({ spare }) => `Hand its state to ${spare.name}`);
}

function appendItem(enter) {
  const item = enter.append("li");
  const button = item.append("button").attr("class", "who").call(appendMark);
  ["name", "trouble", "where"].forEach((part) => button.append("span").attr("class", part));
  item.append("p").attr("class", "health");
  return item;
}

function describe(robot, track) {
  const here = track.nodes[robot.node];
  const driving = robot.drivingPort !== NONE;
  return {
    seat: robot.seat,
    role: roleOf(robot),
    name: robot.name,
    trouble: TROUBLES[robot.trouble?.kind]?.word ?? "",
    where: driving ? `${here.name} → ${here.ports[robot.drivingPort].far.name}` : here.name,
    health: [healthLine(robot.health), lastHeard(robot)].filter(Boolean).join(" · "),
  };
}

function lastHeard({ presence, silentSeconds }) {
  if (!Number.isInteger(silentSeconds)) {
    return presence === "EXPECTED" ? "expected" : "";
  }
  return silentSeconds < USUAL_SILENCE_SECONDS ? "heard just now" : `heard ${silentSeconds} s ago`;
}

function describeSpare(spare) {
  const facts = [spare.place, healthLine(spare.health)].filter(Boolean).join(" · ");
  return facts ? `${spare.name} (${facts})` : spare.name;
}

function showCounts(view, found, listed) {
  const joined = view.robots.filter((robot) => robot.presence === "PRESENT").length;
  const spares = (view.spares ?? []).map(describeSpare);
  const notes = [
    found === 0 && "No robot matches.",
    found > listed && `And ${found - listed} more. Search to find one.`,
    spares.length > 0 && `Spares: ${spares.join(", ")}`,
  ];
  setText(d3.select("#joined"), view.recorded ? "" : `${joined} of ${view.robots.length} joined`);
  setText(d3.select("#more"), notes.filter(Boolean).join(" "));
}

function showNotices(notices) {
  d3.select("#notices")
    .selectAll("li")
    .data(notices, (notice) => `${notice.atMillis} ${notice.text}`)
    .join((enter) => {
      const item = enter.append("li");
      item.append("time").text((notice) => timeOfDay(notice.atMillis));
      item.append("span").text((notice) => notice.text);
      return item;
    });
}
