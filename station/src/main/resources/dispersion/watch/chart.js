// How many robots have settled, and how many terminated, round by round.

const BOX = { left: 28, right: 296, top: 6, bottom: 78 };

export function drawChart(view, robots) {
  const points = view.history.map(([round, settled, terminated]) => ({ round, settled, terminated }));
  const lastRound = Math.max(2, points.at(-1).round);
  const x = d3.scaleLinear([1, lastRound], [BOX.left, BOX.right]);
  const y = d3.scaleLinear([0, robots], [BOX.bottom, BOX.top]);
  const across = (point) => x(point.round);
  const line = (key) => d3.line(across, (point) => y(point[key])).curve(d3.curveStepAfter)(points);

  const paths = [
    ["area", d3.area(across, BOX.bottom, (point) => y(point.settled)).curve(d3.curveStepAfter)(points)],
    ["base", `M${BOX.left} ${BOX.top}V${BOX.bottom}H${BOX.right}`],
    ["settled", line("settled")],
    ["terminated", line("terminated")],
    ["cursor", view.recorded ? `M${x(view.round)} ${BOX.top}V${BOX.bottom}` : ""],
  ];
  const labels = [
    { text: robots, x: BOX.left - 4, y: BOX.top + 4, anchor: "end" },
    { text: 0, x: BOX.left - 4, y: BOX.bottom + 3, anchor: "end" },
    { text: "— settled   ┄ terminated", x: BOX.left, y: BOX.bottom + 14, anchor: "start" },
    { text: `round ${lastRound.toLocaleString("en")}`, x: BOX.right, y: BOX.bottom + 14, anchor: "end" },
  ];

  const chart = d3.select("#chart");
  chart.selectAll("path").data(paths).join("path").attr("class", ([name]) => name).attr("d", ([, path]) => path);
  chart
    .selectAll("text")
    .data(labels)
    .join("text")
    .attr("x", (label) => label.x)
    .attr("y", (label) => label.y)
    .attr("text-anchor", (label) => label.anchor)
    .text((label) => label.text);
}
