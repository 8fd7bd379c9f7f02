package dispersion.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.algorithm.scout.Scout;
import dispersion.cli.InProcess;
import dispersion.format.Tracks;
import dispersion.rig.Ended;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** The dashboard of runs that go well, live and recorded. */
class PageTest extends InBrowser {
  private static final String RECORD_WARNINGS =
      """
      Object.assign(window, { warnings: new Set(), looks: 0 });
      new MutationObserver(() => {
        looks++;
        const shown = document.getElementById("alerts").innerText.trim();
        if (shown || document.body.dataset.state !== "calm") {
          warnings.add(document.title + shown);
        }
      }).observe(document.body, { subtree: true, childList: true, attributes: true });
      """;

  private static final String LEAST_PIXELS_BETWEEN_NODES =
      """
      Promise.all([import("track.js"), import("viewport.js")]).then(([tracks, viewport]) => {
        const track = tracks.buildTrack(JSON.parse(document.getElementById("scene").textContent));
        const { k } = d3.zoomTransform(document.getElementById("track"));
        const least = d3.min(d3.cross(track.nodes, track.nodes), ([a, b]) => (a === b ? undefined : tracks.distance(a, b)));
        done(k * least - 2 * viewport.RING_RADII * viewport.markRadius(track, k));
      });
      """;

  @Test
  void aRunIsSteppedPausedAndPlayedToItsEnd() throws Exception {
    watch("run path:3 --paused --seed 1 --pace 600 --json");
    browser.await("#joined", "3 of 3");
    assertThat(browser.text("#play")).isEqualTo("Start");

    browser.click("#step-subround");
    browser.await("#subround", "1");
    browser.await("#sentence", "Three robots ask whether a robot has settled at 0.");
    assertThat(browser.text("#stage-number") + browser.text("#stage"))
        .isEqualTo("Stage 1 of 3search");
    browser.click("#fleet .who");
    browser.press("s");
    browser.await("#robot", "QUERY (many)");
    assertThat(browser.text("#robot")).contains("roleEXPLORE", "bits of state");

    browser.press("r");
    browser.await("#round", "2");
    browser.click("#play");
    browser.await("#mode", "Running");
    browser.press(" ");
    browser.await("#mode", "Paused");
    browser.reload();
    browser.await("#settled", "1 of 3");

    // From 600 s a round to the next of the usual speeds, and then to the fastest.
    browser.press("+");
    browser.await("#pace option:first-child", "3 s");
    browser.click("#pace option:last-child");
    browser.click("#play");
    browser.await("#mode", "Done");
    assertThat(browser.text("#settled")).isEqualTo("3 of 3");

    station.await("until Ctrl-C");
    browser.reload();
    browser.await("#legend", "3 terminated");
    station.terminate();
    station.end().assertSameResultAs(Scenario.on(Tracks.open("path:3")).simulate());
  }

  @Test
  void anExportedFileIsScrubbedWithNoServerAndKeepsNamesAsText() throws IOException {
    String hostile = "</script><script>document.title='broken'</script>";
    Path track =
        Files.writeString(folder.resolve("t.csv"), "from,to\na,%s\n%<s,b\n".formatted(hostile));
    Path log = folder.resolve("<b>.dlog");
    Path page = folder.resolve("run.html");
    InProcess.dispersion("simulate --algorithm scout", track, "--record", log);
    InProcess.dispersion("replay", log, "--html", page);

    browser.open(page.toUri().toString());
    browser.await("#settled", "0 of 3");
    browser.scrubTo(Keys.END);
    browser.await("#legend", "3 terminated");
    assertThat(browser.text("#fleet")).contains(hostile);
    assertThat(browser.text("#title")).isEqualTo("<b>.dlog");
    assertThat(browser.count("body script")).isEqualTo(4);

    browser.scrubTo(Keys.HOME);
    browser.await("#settled", "0 of 3");
    browser.press("r");
    browser.await("#settled", "1 of 3");
  }

  @Test
  void aRobotOnTheTrackCanBeClicked() throws IOException {
    Path log = folder.resolve("one.dlog");
    InProcess.dispersion("simulate path:1 --algorithm walk --record", log);
    watch("replay one.dlog");
    browser.await("#settled", "0 of 1");
    browser.press("r");
    browser.await("#mode", "Done");

    browser.awaitRest();
    browser.click("#track");

    browser.await("#robot", "phaseSETTLED");
  }

  @Test
  void flowShowsItsClosedPorts() throws IOException {
    // The root's robot is clicked in the middle of the track. A traveller comes back from 'b'.
    Path track =
        Files.writeString(
            folder.resolve("t.dot"),
            """
            graph { a [pos="0,0"] b [pos="-2,0"] c [pos="1,0"] d [pos="2,0"] a -- b a -- c -- d }
            """);
    InProcess.dispersion("simulate --algorithm flow", track, "--record", folder.resolve("f.dlog"));
    watch("replay f.dlog");
    browser.await("#legend", "closed port");
    browser.scrubTo(Keys.END);
    browser.await("#settled", "4 of 4");

    browser.awaitRest();
    browser.click("#track");

    browser.await("#robot", "closed ports0");
  }

  @Test
  void aHealthyBenchRunShowsNoWarningAndIsRunAgainFromThePage() throws Exception {
    watch(
        "run grid:3x2 --robots 4 --algorithm flow --hardware emulated --seed 1 --paused --pace 0.3"
            + " --json --record run.dlog");
    browser.await("#joined", "4 of 4");
    browser.await("#left", "≈");
    browser.evaluate(RECORD_WARNINGS);
    browser.click("#play");
    browser.await("#settled", "2 of 4");
    browser.photograph("driving");
    browser.await("#sentence", "4 robots dispersed in");
    browser.await("#next:not([hidden])", "Drive home");
    browser.photograph("result");

    browser.click("#home");
    browser.await("#mode", "Driving home");
    browser.await("#sentence", "They are back at the start.");
    browser.await("#next:not([hidden]) #home[hidden]", "");
    assertThat(browser.evaluate("return [...warnings].join()")).isEmpty();
    assertThat(browser.evaluate("return looks > 20")).isEqualTo("true");
    assertThat(browser.text("#notices li")).matches("\\d\\d:\\d\\d:\\d\\dThe robots drive home.");

    browser.type("#seed", "many");
    browser.click("#again");
    browser.await("#banner", "The seed takes a whole number");
    browser.choose("#algorithm", "walk");
    browser.type("#seed", "7");
    browser.click("#again");
    browser.await("#banner", "The floor has too few bays");
    browser.choose("#algorithm", "dfs");
    browser.choose("#pace", "flat out");
    browser.click("#again");
    browser.await("#subtitle", "dfs · 4 robots · seed 7");
    browser.await("#next:not([hidden])", "Run again");
    station.terminate();
    Ended ended = station.end();
    assertThat(ended.status()).isZero();
    assertThat(ended.out().lines())
        .hasSize(2)
        .allMatch(line -> line.contains("\"dispersed\":true"));

    watch("replay run-2.dlog");
    browser.await("#subtitle", "seed 7");
    browser.type("#go-to-round", "3");
    browser.await("#round", "3");
    assertThat(browser.text("#scene")).contains("\"tapes\":[[");
    browser.photograph("replay-floor");
  }

  @Test
  void aSimulatedRunIsRunAgainWithAnotherAlgorithm() throws Exception {
    watch("run grid:3x3 --seed 1 --pace 0");
    browser.await("#next:not([hidden]) #home[hidden]", "");
    browser.type("#search", "SIM-3");
    assertThat(browser.count("#fleet li")).isOne();

    browser.choose("#algorithm", "scout");
    browser.click("#again");

    Outcome scout = Scenario.on(Tracks.open("grid:3x3")).algorithm(new Scout()).simulate();
    browser.await("#subtitle", "scout · 9 robots · seed 2");
    browser.await(
        "#sentence",
        "dispersed in %d rounds and %d moves".formatted(scout.rounds(), scout.moves()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"random:200:300", "random:200:1500", "tree:200", "star:200", "ring:200"})
  void nodesWithoutPositionsDoNotOverlap(String generator) throws IOException {
    Track generated = Tracks.open(generator);
    Path edges =
        Files.write(
            folder.resolve("edges.txt"),
            generated.edges().stream().map(edge -> "n" + edge.from() + " n" + edge.to()).toList());
    watch("run %s --robots 12 --paused".formatted(edges));
    browser.await("#joined", "12 of 12");
    browser.photograph("large-" + generator.replace(':', '-'));

    assertThat(Double.parseDouble(browser.evaluateAsync(LEAST_PIXELS_BETWEEN_NODES))).isPositive();
  }

  @Test
  void withoutTheSecretThePageOnlyShows() throws IOException {
    String address = watch("run path:2 --paused");
    browser.open(address.replaceFirst("token=.*", "token=guess"));
    browser.await("#mode", "Paused");

    browser.click("#play");

    browser.await("#banner", "Controls need the page's secret");
    assertThat(browser.text("#mode")).isEqualTo("Paused");
    browser.open(address.replaceFirst("\\?.*", ""));
    browser.await("#banner", "View only");
    assertThat(browser.count("#stop:disabled")).isOne();
  }

  @Test
  void thePageFollowsFromRunToRun() throws Exception {
    watch("run path:2 --hardware emulated --seed 1 --repeat 2 --paused");
    browser.await("#subtitle", "seed 1");
    browser.click("#play");
    browser.await("#sentence", "The robots drive home.");

    station.await("until Ctrl-C");
    browser.await("#subtitle", "seed 2");
    browser.await("#mode", "Done");
  }
}
