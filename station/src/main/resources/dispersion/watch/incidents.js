// The ways into a recorded run: its incidents on the timeline and in a list, and the field for a round.

/** A robot that comes back is listed, and has no mark. */
const SIGNS = { lost: "✕", faulty: "!", moved: "!", spare: "+", stop: "■" };

export function bindTimeline(replay, run) {
  const last = Math.max(1, replay.frames.length - 1);
  const go = (event, incident) => run.goToFrame(incident.frame);
  const marked = replay.incidents.filter((incident) => SIGNS[incident.kind]);
  // Incidents of one moment stand side by side.
  const ranks = new Map(d3.groups(marked, (incident) => incident.frame).flatMap(([, same]) => same.map((incident, rank) => [incident, rank])));
  d3.select("#incident-marks")
    .selectAll("button")
    .data(marked)
    .join("button")
    .attr("class", (incident) => incident.kind)
    .attr("title", (incident) => `Round ${incident.round}: ${incident.text}`)
    .style("left", (incident) => `min(100%, ${(100 * incident.frame) / last}% + ${1.3 * ranks.get(incident)}rem)`)
    .text((incident) => SIGNS[incident.kind])
    .on("click", go);

  d3.select("#incident-list").property("hidden", replay.incidents.length === 0);
  const items = d3.select("#incidents").selectAll("li").data(replay.incidents).join("li").append("button").on("click", go);
  items.append("small").text((incident) => `Round ${incident.round}`);
  items.append("span").text((incident) => incident.text);

  d3.select("#go-to-round")
    .attr("max", replay.frames.at(-1).round)
    .on("change", (event) => run.goToRound(event.target.valueAsNumber));
}
