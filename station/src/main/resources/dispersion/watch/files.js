// Saving a drawing, and printing and downloading what is made of it.
import { post } from "requests.js";

const LOOK_MILLIS = 100;

/** `report` takes the sentence that says why something failed, or none. */
export function bindFiles(scene, history, report) {
  let kept = history.present();
  let mayLoseComments = scene.isForeign;

  const reporting = (action) => () => action().then(() => report(""), (refusal) => report(refusal.message));

  async function save() {
    const drawing = history.present();
    const question = `Saving writes ${scene.file} anew, without its comments and its other attributes. Save?`;
    if (!mayLoseComments || confirm(question)) {
      await post("save", drawing);
      kept = drawing;
      mayLoseComments = false;
    }
  }

  async function download(route, extension) {
    const drawing = history.present();
    const address = URL.createObjectURL(await (await post(route, drawing)).blob());
    Object.assign(document.createElement("a"), { href: address, download: `${scene.stem}.${extension}` }).click();
    kept = scene.file ? kept : drawing;
  }

  /** The window is opened at once, as a browser blocks one that comes after a wait. */
  async function print() {
    const sheet = window.open("", "_blank");
    try {
      await post("sheet", history.present());
    } catch (refusal) {
      sheet?.close();
      throw refusal;
    }
    if (sheet === null) {
      throw new Error("The browser has blocked the sheet's window. Download the sheet, and print that.");
    }
    sheet.location = new URL("sheet", location.href);
    // A window forgets its listeners as it goes to another page, so it is looked at until it is there.
    const watch = setInterval(() => {
      const isThere = !sheet.closed && sheet.location.pathname === "/sheet" && sheet.document.readyState === "complete";
      if (sheet.closed || isThere) {
        clearInterval(watch);
      }
      if (isThere) {
        sheet.print();
      }
    }, LOOK_MILLIS);
  }

  const saveOrDownload = reporting(scene.file ? save : () => download("dot", "dot"));
  const isUnsaved = () => JSON.stringify(kept) !== JSON.stringify(history.present());
  d3.select("#save").property("hidden", !scene.file).on("click", saveOrDownload);
  d3.select("#download-dot").on("click", reporting(() => download("dot", "dot")));
  d3.select("#download-sheet").on("click", reporting(() => download("sheet", "html")));
  d3.select("#print-sheet").on("click", reporting(print));
  addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
  return { save: saveOrDownload, isUnsaved };
}
