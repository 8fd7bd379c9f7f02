package dispersion.cli;

import dispersion.BadInputException;
import dispersion.bench.Rehearsal;
import dispersion.kit.Kit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "rehearse",
    description = "Watch a robot's self-test, calibration or tag writing, played on the bench.",
    footer = {
      "%nAn emulated person does what the robot asks, and types the answers.",
      "%nExamples:",
      "  dispersion rehearse selftest --kit two-wheeler",
      "  dispersion rehearse write-tags classroom.html"
    })
final class RehearseCommand implements Callable<Integer> {
  private static final List<String> STEPS = List.of("selftest", "calibrate", "write-tags");

  @Spec CommandSpec spec;

  @Parameters(index = "0", paramLabel = "STEP", description = "selftest, calibrate or write-tags.")
  String step = "";

  @Parameters(index = "1", arity = "0..1", paramLabel = "SHEET", description = "For write-tags.")
  @Nullable String sheet;

  @Option(names = "--kit", paramLabel = "KIT", description = BenchOptions.KIT_HELP)
  String kit = "freenove-4wd";

  @Override
  public Integer call() {
    if (!STEPS.contains(step) || step.equals("write-tags") != (sheet != null)) {
      throw new BadInputException("Rehearse 'selftest', 'calibrate' or 'write-tags SHEET'.");
    }
    List<String> words = new ArrayList<>(List.of(step, "--kit=" + kit));
    if (step.equals("selftest")) {
      words.add("--turn");
    }
    if (sheet != null) {
      words.addAll(List.of("--", sheet));
    }
    CommandLine command = spec.commandLine();
    return Rehearsal.run(Kit.open(kit), words, command.getOut(), command.getErr());
  }
}
