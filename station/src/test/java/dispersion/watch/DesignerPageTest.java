package dispersion.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.cli.InProcess;
import dispersion.format.Tracks;
import dispersion.sheet.Sheet;
import dispersion.sheet.Sheets;
import dispersion.track.Point;
import dispersion.track.Track;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The designer, worked with the mouse. */
class DesignerPageTest extends InBrowser {
  private static final String SOUND = "This track can be built";

  private void design(String words) throws IOException {
    open("design " + words, "Draw at ");
    browser.resize(false);
  }

  @Test
  void aTrackIsDrawnMendedTriedSavedAndDispersedOnTheBench() throws Exception {
    design("room.dot --room 5x4");
    browser.await("#verdict", "The room is empty");
    browser.photograph("design-empty");
    browser.clickFloor(1.5, 1.5);
    browser.clickFloor(3, 1.5);
    browser.clickFloor(3, 2.2);
    browser.type("#name", "<b>\"window\"");
    browser.click("#make-root");
    browser.await("#violations", "'A' cannot be reached from the root");

    browser.click("#tool-join");
    browser.clickFloor(1.5, 1.5);
    browser.clickFloor(3, 1.5);
    browser.dragOverFloor(3, 1.5, 3, 2.2);
    browser.await("#verdict", "1 broken rule");
    assertThat(browser.text("#violations")).contains("<b>\"window\"", "is 0.70 m long");
    assertThat(browser.count("#try:disabled")).isOne();
    browser.photograph("design-broken");

    browser.click("#tool-place");
    browser.dragOverFloor(3, 2.2, 3, 2.8);
    browser.await("#verdict", SOUND);
    browser.click("#undo");
    browser.await("#verdict", "1 broken rule");
    browser.click("#redo");
    browser.await("#verdict", SOUND);
    assertThat(browser.text("#figures"))
        .containsPattern("m².*Tape\\d+ m.*Tags\\d+.*dfsabout.*flowabout");

    browser.click("#try");
    browser.await("#sentence", "3 robots dispersed");
    browser.click("#draw");
    browser.click("#save");
    browser.await("#subtitle", "No unsaved changes");

    Path file = folder.resolve("room.dot");
    Track saved = Tracks.open(file.toString());
    assertThat(saved.name(0)).isEqualTo("<b>\"window\"");
    assertThat(saved.position(0)).contains(new Point(3, 2.8));
    assertThat(folder.toFile().list()).containsExactly("room.dot");
    assertThat(InProcess.dispersion("run --hardware emulated --json", file).out())
        .contains("\"dispersed\":true", "\"collisions\":0");
  }

  @Test
  void aGeneratedTrackIsChangedAndItsSheetIsPrinted() throws Exception {
    design("--room 5x4");
    browser.type("#generator", "grid:many");
    browser.click("#generate button");
    browser.await("#banner", "grid");
    browser.type("#generator", "grid:3x2");
    browser.click("#generate button");
    browser.await("#verdict", SOUND);
    browser.photograph("design-sound");
    browser.click("#try");
    browser.await("#sentence", "Round 4.");
    browser.photograph("design-trial");
    browser.click("#draw");

    browser.clickFloor(2.5, 2);
    browser.await("#selection:not([hidden])", "Edge");
    browser.press(Keys.DELETE);
    browser.await("#verdict", SOUND);
    browser.evaluate(
        "window.open = ((open) => (...words) => (window.sheet = open(...words)))(window.open)");
    browser.click("#print-sheet");
    String html =
        browser.evaluateAsync(
            """
            const look = () => sheet.location.pathname === "/sheet"
              ? fetch("sheet").then((reply) => reply.text()).then((text) => (sheet.close(), done(text)))
              : setTimeout(look);
            look();
            """);

    Sheet sheet = Sheets.read(Files.writeString(folder.resolve("track.html"), html));
    assertThat(sheet.track().edgeCount()).isEqualTo(6);
    assertThat(sheet.robots()).isEqualTo(6);
    assertThat(sheet.room()).hasToString("5x4");
    assertThat(sheet.room().keepsFromWalls(sheet.floor())).isTrue();
  }
}
