// How the pages word times and troubles.

/** For each kind of Trouble.java: its word, and the same as the rest of a sentence about a robot. */
export const TROUBLES = {
  FAULTY: { word: "fault", predicate: "has a fault" },
  MOVED: { word: "moved by hand", predicate: "was moved" },
  LOST: { word: "lost", predicate: "is lost" },
  LOW: { word: "low battery", predicate: "has a low battery" },
  HELD: { word: "held", predicate: "is held" },
  OVERDUE: { word: "overdue", predicate: "is overdue" },
};

const twoDigits = (number) => String(number).padStart(2, "0");

/** As a stopwatch shows it. */
export function stopwatch(seconds) {
  const minutes = Math.floor(seconds / 60);
  const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
  return `${head}:${twoDigits(seconds % 60)}`;
}

/** An estimate, with no more digits than it deserves. */
export const roughly = (seconds) => (seconds < 55 ? `${Math.max(10, 10 * Math.round(seconds / 10))} s` : `${Math.round(seconds / 30) / 2} min`);

export const timeOfDay = (millis) => new Date(millis).toLocaleTimeString([], { hourCycle: "h23" });

export const count = (number, thing) => `${number.toLocaleString("en")} ${thing}${number === 1 ? "" : "s"}`;

export function describeResult({ dispersed, rounds, moves, stateBits }, robots) {
  const verdict = dispersed ? `${count(robots, "robot")} dispersed` : "The robots did not disperse";
  return `${verdict} in ${count(rounds, "round")} and ${count(moves, "move")}, with at most ${count(stateBits, "bit")} of memory each.`;
}

/** Only on a change, or a screen reader would say it again ten times a second. */
export function setText(selection, text) {
  selection.each(function (datum) {
    const wanted = String(typeof text === "function" ? text(datum) : text);
    if (this.textContent !== wanted) {
      this.textContent = wanted;
    }
  });
}
