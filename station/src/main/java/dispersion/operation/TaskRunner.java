package dispersion.operation;

import static java.util.Objects.requireNonNull;

import dispersion.RunFailedException;
import dispersion.clock.OperatorGate;
import dispersion.console.GatherReport;
import dispersion.console.RunReport;
import dispersion.console.SurveyReport;
import dispersion.console.Terminal;
import dispersion.fleet.MqttRun;
import dispersion.fleet.Station;
import dispersion.task.Gathering;
import dispersion.task.Survey;
import dispersion.task.Task;
import dispersion.track.Track;

/** Takes a station through one task between runs, and reports on it. */
public final class TaskRunner {
  private final Station station;
  private final boolean startsUnasked;
  private final boolean json;
  private final Terminal terminal;

  public TaskRunner(Station station, boolean startsUnasked, boolean json, Terminal terminal) {
    this.station = station;
    this.startsUnasked = startsUnasked;
    this.json = json;
    this.terminal = terminal;
  }

  public void gather(Gathering gathering, Track track) throws InterruptedException {
    try {
      perform(gathering);
      if (station.bench().filter(bench -> bench.collisions() > 0).isPresent()) {
        throw new RunFailedException(RunReport.COLLIDED);
      }
    } catch (RunFailedException e) {
      if (json) {
        terminal.print(
            GatherReport.json(station, gathering, track, false).put("error", e.getMessage()));
      }
      throw e;
    }
    if (json) {
      terminal.print(GatherReport.json(station, gathering, track, true));
    } else {
      terminal.print(GatherReport.summary(station, gathering, track));
    }
  }

  public void survey(Survey survey) throws InterruptedException {
    String error = "The station was stopped.";
    try {
      perform(survey);
      error = "";
    } catch (RunFailedException e) {
      error = requireNonNull(e.getMessage());
      throw e;
    } finally {
      // What has been found so far is worth having, however the survey has ended.
      if (json) {
        terminal.print(SurveyReport.json(survey.result(), station, error));
      } else if (!survey.result().robot().isEmpty()) {
        terminal.print(SurveyReport.summary(survey.result(), error.isEmpty()));
      }
    }
  }

  /** Takes a task to its end. However that comes, the robots stand still afterwards. */
  private void perform(Task task) throws InterruptedException {
    if (station.bench().isEmpty()) {
      terminal.notice(
          "Calling the fleet '%s' at %s".formatted(station.setup().getFleet(), station.address()));
    }
    OperatorGate gate = new OperatorGate();
    if (startsUnasked) {
      gate.play();
    }
    if (OperatorPrompt.HAS_KEYBOARD) {
      gate.attend();
    }
    MqttRun run = station.run();
    OperatorPrompt prompt = new OperatorPrompt(run, terminal, false);
    station.start(task, gate, terminal::notice);
    try {
      run.awaitClock(
          () -> {
            prompt.update();
            terminal.status(() -> run.askCurrent(clock -> task.activity()));
          });
    } finally {
      run.stop();
    }
  }
}
