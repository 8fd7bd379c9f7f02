// What the operator can order once a run is over.

export function bindNextRun(run, scene) {
  const algorithm = d3.select("#algorithm");
  const seed = d3.select("#seed").property("value", String(BigInt.asIntN(64, BigInt(scene.seed) + 1n)));

  d3.select("#home").on("click", run.driveHome);
  d3.select("#next").on("submit", (event) => {
    event.preventDefault();
    run.again(algorithm.property("value"), seed.property("value"));
  });

  function show({ next, mayControl, mode }) {
    d3.select("#next").property("hidden", !next || !mayControl || mode === "offline");
    if (!next) {
      return;
    }
    if (algorithm.select("option").empty()) {
      algorithm.selectAll("option").data(next.algorithms).join("option").text((name) => name);
      algorithm.property("value", scene.algorithm);
    }
    d3.select("#home").property("hidden", !next.mayDriveHome);
    d3.select("#next-hint").text(next.mayDriveHome ? "Both buttons set robots driving, so clear the floor first." : "");
  }

  return { show };
}
