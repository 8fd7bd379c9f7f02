package dispersion.operation;

import dispersion.RunFailedException;
import dispersion.command.Output;
import dispersion.console.Terminal;
import dispersion.study.Csv;
import dispersion.study.Plot;
import dispersion.study.Sweep;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a sweep, and writes its table and its plot even if some runs have failed. */
public final class SweepRunner {
  private SweepRunner() {}

  /** With no {@code csv}, the table goes to standard output. */
  public static void run(Sweep sweep, @Nullable Path csv, @Nullable Path plot, Terminal terminal)
      throws InterruptedException {
    List<Sweep.Row> rows =
        terminal.during(sweep::run, () -> "%,d of %,d runs".formatted(sweep.done(), sweep.size()));
    if (csv == null) {
      terminal.print(Csv.of(rows).strip());
    } else {
      Output.write(csv, Csv.of(rows));
    }
    List<Sweep.Row> failed = rows.stream().filter(Sweep.Row::failed).toList();
    if (plot != null && failed.size() < rows.size()) {
      Output.write(plot, Plot.svg(rows));
    } else if (plot != null) {
      terminal.warn("No run succeeded, so there is nothing to plot.");
    }
    if (!failed.isEmpty()) {
      Sweep.Row first = failed.get(0);
      throw new RunFailedException(
          "%,d of %,d runs failed; the column 'error' says why. The first was %s on %s with seed %d. %s"
              .formatted(
                  failed.size(),
                  rows.size(),
                  first.algorithm(),
                  first.track(),
                  first.seed(),
                  first.error()));
    }
  }
}
