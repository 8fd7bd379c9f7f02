package dispersion.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.rig.Child;
import dispersion.rig.Programs;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The dashboard of runs in which something goes wrong. */
class TroublePageTest extends InBrowser {
  private static final String NOTE_LIST_AT_FIRST_TROUBLE =
      """
      new MutationObserver(() => {
        if (document.body.dataset.state === "trouble") {
          window.listAtFirstTrouble ??= document.getElementById("fleet").textContent;
        }
      }).observe(document.body, { attributes: true });
      """;

  private static final String ALERT_IS_IN_SIGHT_AND_OFF_THE_TRACK =
      """
      const alert = document.querySelector("#troubles li").getBoundingClientRect();
      const track = document.getElementById("track").getBoundingClientRect();
      return alert.height > 0 && alert.bottom <= innerHeight && alert.bottom <= track.top;
      """;

  @Test
  void aKilledRobotIsMarkedASpareTakesOverAndTheReplayKeepsAllThat() throws Exception {
    int port = Programs.freePort();
    watch("run grid:3x2 --external 1 --seed 1 --paused --record run.dlog --listen " + port);
    browser.await("#sentence", "Waiting for 1 more robot to join");
    String join = "robot grid:3x2 --broker 127.0.0.1:%d --name ".formatted(port);
    try (Child ada = Child.dispersion(folder, join + "ada")) {
      browser.await("#joined", "6 of 6");
      browser.click("#step-round");
      browser.await("#round", "2");
      browser.evaluate(NOTE_LIST_AT_FIRST_TROUBLE);
      ada.kill();
    }
    browser.await("#mode", "ada is lost");
    // By the station's own clock, as the test's would count its load.
    assertThat(browser.evaluate("return listAtFirstTrouble"))
        .matches(".*sim-5.*adalost.*heard (just now|[0-3] s ago)");
    assertThat(browser.title()).startsWith("⚠").contains("ada is lost");
    assertThat(browser.text("#troubles")).contains("Restart it, or start a spare at", "Go on");
    for (boolean isPhone : List.of(true, false)) {
      browser.resize(isPhone);
      assertThat(browser.evaluate(ALERT_IS_IN_SIGHT_AND_OFF_THE_TRACK)).isEqualTo("true");
    }
    browser.photograph("lost");

    browser.click("#stop");
    browser.await("#halted:not([hidden])", "Emergency stop");
    assertThat(browser.title()).contains("EMERGENCY STOP");
    browser.photograph("stopped");
    browser.choose("#pace", "flat out");
    browser.click("#resume");
    try (Child spare = Child.dispersion(folder, join + "bob")) {
      browser.await("#sentence", "6 robots dispersed");
      assertThat(spare.end().status()).isZero();
    }
    station.await("until Ctrl-C");

    station.kill();
    browser.await("#mode", "No station");
    assertThat(browser.title()).contains("No station");
    assertThat(browser.text("#banner")).contains("out of date");
    assertThat(browser.count("#next:not([hidden]), #play:enabled")).isZero();
    browser.photograph("no-station");

    watch("replay run.dlog");
    browser.await("#incidents", "The spare 'bob' takes over from 'ada'.");
    assertThat(
            browser.evaluate(
                "return [...document.querySelectorAll('#incident-marks *')].map(mark =>"
                    + " mark.className).join()"))
        .isEqualTo("lost,stop,spare");
    browser.click("#incident-marks .lost");
    browser.await("#sentence", "Robot 'ada'");
    assertThat(browser.text("#round")).isEqualTo("2");
    browser.photograph("replay-incident");
  }

  @Test
  void realRobotsWaitForTheStartAndObeyTheEmergencyStop() throws Exception {
    int port = Programs.freePort();
    watch("run path:2 --external 2 --pace 0 --listen " + port);
    browser.await("#fleet", "expected");
    try (StuckRobot left = new StuckRobot("left", 0, port);
        StuckRobot right = new StuckRobot("right", 1, port)) {
      browser.await("#mode", "Ready");
      browser.await("#fleet", "7.8 V · -52 dBm · heard just now");
      browser.click("#fleet .who");
      browser.await("#robot", "battery7.8 V");
      browser.photograph("ready");

      browser.click("#play");
      browser.await("#fleet", "0 → 1");
      assertThat(browser.text("#mode")).isEqualTo("Running");
      browser.await("#troubles", "on its way from '0' to '1' has reported no progress");
      StuckRobot stuck = browser.text("#mode").equals("left is overdue") ? left : right;
      assertThat(stuck.driving.getCount()).isZero();
      assertThat(stuck.holds).isEmpty();
      browser.photograph("overdue");

      browser.click(".go-on");
      browser.await("#mode", "Running");
      browser.click("#stop");
      assertThat(stuck.holds.take()).isEqualTo("the station has stopped the fleet");
      browser.await("#mode", "Stopped");

      try (StuckRobot spare = new StuckRobot("spare", 2, port)) {
        spare.wayIsClear.countDown();
        browser.type("#search", "→");
        browser.click("#fleet .who");
        browser.await("#fleet", "Hand its state to spare");
        browser.click(".hand-over");
        browser.await("#notices", "takes over the state of");
        browser.click("#resume");
        browser.await("#mode", "Done");
      }
    }
  }

  @Test
  void aFaultPausesTheRunAndThePageSaysWhatToDo() throws Exception {
    int port = Programs.freePort();
    watch("run path:2 --external 2 --pace 0 --go --listen " + port);
    try (StuckRobot left = new StuckRobot("left", 0, port);
        StuckRobot right = new StuckRobot("right", 1, port)) {
      for (StuckRobot robot : List.of(left, right)) {
        robot.losesTheLine = true;
        robot.wayIsClear.countDown();
      }

      browser.await("#troubles", "It lost the line. Put the robot in bay");
      station.await("Press Enter when that is done");
      assertThat(browser.text("#mode")).matches("Paused: (left|right) has a fault");
      browser.photograph("fault");

      browser.click(".go-on");
      browser.await("#mode", "Done");
    }
  }
}
