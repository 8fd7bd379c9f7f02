// What needs the operator, with what to do about it. While all is well this shows nothing.
import { bindHandOver } from "fleet.js";
import { count, setText, timeOfDay, TROUBLES } from "words.js";

const MOST_LISTED = 4;

export function showAlerts(view, run) {
  const isOffline = view.mode === "offline";
  const troubled = view.recorded || isOffline ? [] : view.robots.filter((robot) => robot.trouble);
  const message = bannerText(view, troubled);
  d3.select("#halted").property("hidden", view.mode !== "halted");
  d3.select("#resume").property("disabled", !view.mayControl).on("click", run.play);
  setText(d3.select("#banner").property("hidden", !message), message);

  const items = d3.select("#troubles").selectAll("li").data(troubled.slice(0, MOST_LISTED), (robot) => robot.seat).join(appendItem);
  setText(items.select("b"), (robot) => TROUBLES[robot.trouble.kind].word);
  setText(items.select("p"), (robot) => robot.trouble.advice);
  items
    .select(".go-on")
    .property("hidden", !view.mayControl || ["halted", "failed"].includes(view.mode))
    .on("click", view.mode === "paused" ? run.play : run.recheck);
  bindHandOver(items, view, () => true, run.handOver);
}

function appendItem(enter) {
  const item = enter.append("li");
  item.append("b");
  item.append("p");
  item.append("button").attr("class", "go-on primary").attr("title", "Press when you have seen to the robot").text("Go on");
  return item;
}

function bannerText(view, troubled) {
  if (view.mode === "offline") {
    return (
      `The station has not answered since ${timeOfDay(view.heardAt)}, so this page is out of date and may not be able to stop ` +
      "the robots. They stop by themselves when they lose the station."
    );
  }
  const unlisted = troubled.length - MOST_LISTED;
  return [
    view.reply,
    view.detail,
    view.request && !troubled.some((robot) => view.request.includes(robot.trouble.advice)) && `${view.request} Then press Go on.`,
    view.collisions > 0 && `The bench has counted ${count(view.collisions, "collision")}.`,
    unlisted > 0 && `${troubled.length} robots need you. The list of the fleet marks them all.`,
    !view.mayControl && "View only. To steer, open the whole address that the station printed.",
  ]
    .filter(Boolean)
    .join(" ");
}
