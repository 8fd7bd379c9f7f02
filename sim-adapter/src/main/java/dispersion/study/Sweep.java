package dispersion.study;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.Algorithm;
import dispersion.sim.Engine;
import dispersion.sim.Outcome;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Tracks × sizes × algorithms × seeds, on all cores. */
public final class Sweep {
  public static final int MAX_RUNS = 1_000_000;

  /**
   * One run's figures.
   *
   * @param series the track as it was asked for, whatever its size
   * @param electionSubrounds those of round 1, which begins with an election among all k robots
   * @param dispersed false for a run that broke off, wherever its robots stood then
   * @param fewestMoves the fewest in which any algorithm could disperse from the same start
   * @param largestCrowd see {@link Engine#largestCrowd}
   * @param error why the run failed, or empty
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
      int stateBits,
      long fewestMoves,
      int largestCrowd,
      boolean scattered,
      boolean failed,
      String error) {}

  /** The scenario is on the track of the first seed, which has the size of every seed's. */
  private record Run(String series, String name, Scenario scenario) {}

  private final List<Run> runs = new ArrayList<>();
  private final boolean shuffled;
  private final Function<String, Track> open;
  private final AtomicInteger done = new AtomicInteger();
  private boolean scattered;
  private Function<Track, RoundLimit> limit = RoundLimit::usualFor;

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
    this.open = open;
    for (String series : tracks) {
      for (Run sized : sized(series, sizes)) {
        for (Algorithm algorithm : algorithms) {
          Scenario scenario = sized.scenario().algorithm(algorithm).checked();
          LongStream.rangeClosed(1, seeds)
              .forEach(seed -> runs.add(new Run(series, sized.name(), scenario.seed(seed))));
        }
      }
    }
  }

  /** Starts each robot on a random node, anew for each seed. */
  public Sweep scattered() {
    for (Run run : runs) {
      if (run.scenario().algorithm().rooted()) {
        throw Scenario.needsOneRoot(run.scenario().algorithm());
      }
    }
    scattered = true;
    return this;
  }

  /** Gives up on each run at the limit for its track. */
  public Sweep limitedBy(Function<Track, RoundLimit> limit) {
    this.limit = limit;
    return this;
  }

  private List<Run> sized(String series, List<Integer> sizes) {
    SizedTrack track = new SizedTrack(series);
    if (track.takesSize()) {
      if (sizes.isEmpty()) {
        throw new BadInputException("'%s' needs --sizes, as in --sizes 8,16,32.".formatted(series));
      }
      return sizes.stream().map(track::at).map(name -> new Run(series, name, first(name))).toList();
    }
    Scenario whole = first(series);
    return (sizes.isEmpty() ? Stream.of(whole) : sizes.stream().map(whole::robots))
        .map(each -> new Run(series, series, each))
        .toList();
  }

  private Scenario first(String name) {
    return Scenario.on(open.apply(SizedTrack.forSeed(name, 1)));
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
    String name = SizedTrack.forSeed(run.name(), run.scenario().seed());
    Scenario scenario = scenario(run, name);
    Track track = scenario.track();
    RunResult result = play(scenario);
    Outcome outcome = result.outcome();
    done.incrementAndGet();
    return new Row(
        run.series(),
        name,
        track.nodeCount(),
        track.edgeCount(),
        track.maxDegree(),
        scenario.algorithm().name(),
        scenario.robots(),
        scenario.seed(),
        shuffled,
        result.ended() && outcome.dispersed(),
        outcome.terminated(),
        outcome.rounds(),
        outcome.subrounds(),
        result.firstSubrounds(),
        outcome.moves(),
        outcome.stateBits(),
        FewestMoves.of(scenario),
        result.largestCrowd(),
        scattered,
        !result.error().isEmpty(),
        result.error());
  }

  private Scenario scenario(Run run, String name) {
    Scenario given = run.scenario();
    Track track = name.equals(run.name()) ? given.track() : open.apply(name);
    Scenario scenario =
        Scenario.on(shuffled ? track.withShuffledPorts(given.seed()) : track)
            .algorithm(given.algorithm())
            .robots(given.robots())
            .seed(given.seed());
    return scattered ? scenario.scattered() : scenario;
  }

  private record RunResult(
      Outcome outcome, boolean ended, long firstSubrounds, int largestCrowd, String error) {}

  /** A run that fails gives its figures so far. */
  private RunResult play(Scenario scenario) {
    Engine engine = null;
    long firstSubrounds = 0;
    try {
      engine = new Engine(scenario);
      engine.playRound();
      firstSubrounds = engine.outcome().subrounds();
      Outcome outcome = limit.apply(scenario.track()).play(engine);
      return new RunResult(
          outcome,
          true,
          firstSubrounds,
          engine.largestCrowd(),
          CaseChecker.flaw(scenario, outcome));
    } catch (RunFailedException e) {
      if (engine == null) {
        // The algorithm cannot even make a program, so no run would be worth waiting for.
        throw e;
      }
      return new RunResult(
          engine.outcome(),
          false,
          firstSubrounds,
          engine.largestCrowd(),
          String.valueOf(e.getMessage()));
    }
  }
}
