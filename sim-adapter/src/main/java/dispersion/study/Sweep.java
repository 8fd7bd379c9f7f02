package dispersion.study;

import dispersion.BadInputException;
import dispersion.algorithm.Algorithm;
import dispersion.sim.Engine;
import dispersion.sim.Outcome;
import dispersion.sim.Scenario;
import dispersion.track.Generators;
import dispersion.track.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Tracks × sizes × algorithms × seeds, on all cores. */
public final class Sweep {
  public static final int MAX_RUNS = 1_000_000;

  private static final Pattern FAMILY = Pattern.compile("grid|path|ring|star|complete|tree|worst");

  /**
   * One run's figures.
   *
   * @param series the track as it was asked for, whatever its size
   * @param electionSubrounds those of round 1, which is one election among all k robots
   */
  public record Row(
      String series,
      String track,
      int nodes,
      int edges,
      int maxDegree,
      String algorithm,
      int robots,
      long seed,
      boolean shuffledPorts,
      boolean dispersed,
      boolean terminated,
      long rounds,
      long subrounds,
      long electionSubrounds,
      long moves,
      int stateBits) {}

  private record Run(String series, String name, Scenario scenario) {}

  private final List<Run> runs = new ArrayList<>();
  private final boolean shuffled;
  private final AtomicInteger done = new AtomicInteger();

  /**
   * Opens every track, and so refuses bad input before anything runs. A size stands for N in a
   * generator such as {@code grid:NxN}. On any other track it is the number of robots.
   */
  public Sweep(
      List<String> tracks,
      List<Integer> sizes,
      List<Algorithm> algorithms,
      int seeds,
      boolean shuffled,
      Function<String, Track> open) {
    if (seeds < 1
        || (double) tracks.size() * Math.max(1, sizes.size()) * algorithms.size() * seeds
            > MAX_RUNS) {
      throw new BadInputException(
          "A sweep takes one seed or more, and at most %d runs.".formatted(MAX_RUNS));
    }
    this.shuffled = shuffled;
    for (String series : tracks) {
      for (Run sized : sized(series, sizes, open)) {
        for (Algorithm algorithm : algorithms) {
          Scenario scenario = sized.scenario().algorithm(algorithm).checked();
          LongStream.rangeClosed(1, seeds)
              .forEach(seed -> runs.add(new Run(series, sized.name(), scenario.seed(seed))));
        }
      }
    }
  }

  private static List<Run> sized(String series, List<Integer> sizes, Function<String, Track> open) {
    String form =
        FAMILY.matcher(series).matches()
            ? series + (series.equals("grid") ? ":NxN" : ":N")
            : series;
    if (Generators.looksLikeOne(form) && form.contains("N")) {
      if (sizes.isEmpty()) {
        throw new BadInputException("'%s' needs --sizes, as in --sizes 8,16,32.".formatted(series));
      }
      return sizes.stream()
          .map(size -> form.replace("N", size.toString()))
          .map(name -> new Run(series, name, Scenario.on(open.apply(name))))
          .toList();
    }
    Scenario whole = Scenario.on(open.apply(series));
    return (sizes.isEmpty() ? Stream.of(whole) : sizes.stream().map(whole::robots))
        .map(each -> new Run(series, series, each))
        .toList();
  }

  public int size() {
    return runs.size();
  }

  /** The runs finished so far. Any thread may ask. */
  public int done() {
    return done.get();
  }

  /** The rows come in the order of the arguments, however the cores shared the work. */
  public List<Row> run() {
    // One task a run: a parallel stream would give all the large sizes to one core.
    List<ForkJoinTask<Row>> tasks =
        runs.stream().map(run -> ForkJoinTask.adapt(() -> measure(run))).toList();
    return ForkJoinTask.invokeAll(tasks).stream().map(ForkJoinTask::join).toList();
  }

  private Row measure(Run run) {
    Scenario given = run.scenario();
    Track track = shuffled ? given.track().withShuffledPorts(given.seed()) : given.track();
    Engine engine =
        new Engine(
            Scenario.on(track)
                .algorithm(given.algorithm())
                .robots(given.robots())
                .seed(given.seed()));
    engine.playRound();
    long election = engine.outcome().subrounds();
    Outcome outcome = engine.run();
    done.incrementAndGet();
    return new Row(
        run.series(),
        run.name(),
        track.nodeCount(),
        track.edgeCount(),
        track.maxDegree(),
        given.algorithm().name(),
        given.robots(),
        given.seed(),
        shuffled,
        outcome.dispersed(),
        outcome.terminated(),
        outcome.rounds(),
        outcome.subrounds(),
        election,
        outcome.moves(),
        outcome.stateBits());
  }
}
