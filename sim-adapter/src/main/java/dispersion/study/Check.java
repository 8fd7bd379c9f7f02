package dispersion.study;

import dispersion.BadInputException;
import dispersion.algorithm.Algorithm;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import dispersion.track.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs an algorithm on every small case, on all cores. A case is a track with its ports numbered,
 * and a start. The cases come in parts: the more a part varies, the smaller its tracks are.
 */
public final class Check {
  /** Six nodes have over 10^13 cases. */
  public static final int MAX_NODES = 5;

  public static final int USUAL_COIN_DEPTH = 8;

  /** Each further coin doubles the work. */
  public static final int MAX_COIN_DEPTH = 20;

  /** Up to here, simple graphs get every start, and controllers are rebuilt from their state. */
  private static final int THOROUGH_NODES = 4;

  /** Tracks with loops and parallel edges have this many edges, or one for each node if more. */
  private static final int MULTIGRAPH_EDGES = 4;

  /** Every outcome of the coins is tried up to this size, or one node less than asked if more. */
  private static final int COIN_NODES = 3;

  private static final int COIN_MULTIGRAPH_EDGES = 3;

  /**
   * What to check.
   *
   * @param nodes the size of the largest tracks
   * @param seed varies the coins that are not fixed
   * @param coinDepth how many of a run's first coins are tried both ways
   * @param multigraphs whether to try loops and parallel edges
   * @param limit when to give up on a run
   */
  public record Settings(
      int nodes, long seed, int coinDepth, boolean multigraphs, Function<Track, RoundLimit> limit) {
    public Settings {
      if (nodes < 1 || nodes > MAX_NODES) {
        throw new BadInputException(
            "A check takes 1 to %d nodes. Six nodes have over 10^13 cases.".formatted(MAX_NODES));
      }
      if (coinDepth < 0 || coinDepth > MAX_COIN_DEPTH) {
        throw new BadInputException(
            "--coin-depth takes 0 to %d. Each further coin doubles the work."
                .formatted(MAX_COIN_DEPTH));
      }
    }
  }

  /**
   * A case in which the algorithm does not do what it promises.
   *
   * @param coins the run's first coins as letters, where they are not the seed's
   */
  public record Failure(Scenario scenario, String coins, String reason) {}

  /**
   * What one part has covered so far.
   *
   * @param cases those done
   * @param runs more than the cases, where each is run with several outcomes of the coins
   */
  public record Coverage(String what, long cases, long runs) {}

  /** Tracks of one size, made as they are needed. */
  private record Batch(int nodes, long size, LongFunction<Track> track) {}

  private record Part(
      String what,
      List<Batch> batches,
      Starts starts,
      Function<CaseChecker, @Nullable Failure> test,
      LongAdder done,
      LongAdder runs) {
    long cases() {
      return batches.stream()
          .mapToLong(batch -> batch.size() * starts.on(batch.nodes()).size())
          .sum();
    }
  }

  private final Algorithm algorithm;
  private final Settings settings;
  private final List<Part> parts = new ArrayList<>();

  /** With the usual depth of coins and limit on rounds, and with loops and parallel edges. */
  public Check(Algorithm algorithm, int nodes, long seed) {
    this(algorithm, new Settings(nodes, seed, USUAL_COIN_DEPTH, true, RoundLimit::usualFor));
  }

  public Check(Algorithm algorithm, Settings settings) {
    this.algorithm = algorithm;
    this.settings = settings;
    int nodes = settings.nodes();
    Starts starts = algorithm.rooted() ? Starts.ROOTED : Starts.ALL;
    String from = algorithm.rooted() ? "from one node" : "from every start";
    add(simple(nodes) + ", from one node", simpleGraphs(nodes), Starts.ROOTED, Check::seeded);
    if (!algorithm.rooted()) {
      int most = Math.min(nodes, THOROUGH_NODES);
      add(
          simple(most) + ", from every other start",
          simpleGraphs(most),
          Starts.SPREAD,
          Check::seeded);
    }
    if (settings.multigraphs()) {
      int edges = Math.max(nodes, MULTIGRAPH_EDGES);
      add(
          describeMultigraphs(nodes, edges) + ", " + from,
          multigraphs(nodes, edges),
          starts,
          Check::seeded);
    }
    int depth = settings.coinDepth();
    if (depth > 0) {
      int most = Math.min(nodes, Math.max(COIN_NODES, nodes - 1));
      String coins =
          ", %s, with every outcome of the first %s".formatted(from, counted(depth, "coin"));
      Function<CaseChecker, @Nullable Failure> test = checker -> checker.withEveryOutcomeOf(depth);
      add(simple(most) + coins, simpleGraphs(most), starts, test);
      if (settings.multigraphs()) {
        int tangledNodes = Math.min(most, COIN_MULTIGRAPH_EDGES);
        add(
            describeMultigraphs(tangledNodes, COIN_MULTIGRAPH_EDGES) + coins,
            multigraphs(tangledNodes, COIN_MULTIGRAPH_EDGES),
            starts,
            test);
      }
    }
  }

  private void add(
      String what,
      List<Batch> batches,
      Starts starts,
      Function<CaseChecker, @Nullable Failure> test) {
    parts.add(new Part(what, batches, starts, test, new LongAdder(), new LongAdder()));
  }

  private static String simple(int nodes) {
    return "simple graphs of up to " + counted(nodes, "node");
  }

  private static String describeMultigraphs(int nodes, int edges) {
    return "loops and parallel edges, up to %s and %d edges"
        .formatted(counted(nodes, "node"), edges);
  }

  private static String counted(int count, String thing) {
    return count + " " + thing + (count == 1 ? "" : "s");
  }

  private static List<Batch> simpleGraphs(int nodes) {
    return SmallTracks.graphsUpTo(nodes).stream()
        .map(
            graph ->
                new Batch(
                    graph.nodeCount(),
                    SmallTracks.numberings(graph),
                    index -> SmallTracks.numbering(graph, index)))
        .toList();
  }

  private static List<Batch> multigraphs(int nodes, int edges) {
    return SmallMultigraphs.upTo(nodes, edges).stream()
        .collect(Collectors.groupingBy(Track::nodeCount, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            tracks ->
                new Batch(
                    tracks.get(0).nodeCount(), tracks.size(), index -> tracks.get((int) index)))
        .toList();
  }

  private static @Nullable Failure seeded(CaseChecker checker) {
    return checker.scenario().track().nodeCount() <= THOROUGH_NODES
        ? checker.withRebuilding()
        : checker.once();
  }

  /** The cases of the first part: simple graphs, from one node. */
  public long cases() {
    return parts.get(0).cases();
  }

  /** The cases of all parts. */
  public long allCases() {
    return parts.stream().mapToLong(Part::cases).sum();
  }

  /** What each part has covered so far, in the order in which they run. Any thread may ask. */
  public List<Coverage> coverage() {
    return parts.stream()
        .map(part -> new Coverage(part.what(), part.done().sum(), part.runs().sum()))
        .toList();
  }

  /**
   * Returns a failure of the first part that has one: that with the fewest nodes, and then the
   * fewest edges.
   */
  public Optional<Failure> run() {
    for (Part part : parts) {
      long tracksBefore = 0;
      for (Batch batch : part.batches()) {
        long firstSeed = settings.seed() + tracksBefore;
        List<List<String>> starts = part.starts().on(batch.nodes());
        Optional<Failure> failure =
            LongStream.range(0, batch.size())
                .parallel()
                .mapToObj(
                    index -> check(part, batch.track().apply(index), starts, firstSeed + index))
                .filter(Objects::nonNull)
                .findFirst();
        if (failure.isPresent()) {
          return failure;
        }
        tracksBefore += batch.size();
      }
    }
    return Optional.empty();
  }

  private @Nullable Failure check(Part part, Track track, List<List<String>> starts, long seed) {
    Scenario base = Scenario.on(track).algorithm(algorithm).seed(seed);
    RoundLimit limit = settings.limit().apply(track);
    for (List<String> start : starts) {
      Scenario scenario = base.starts(start).robots(start.size());
      Failure failure = part.test().apply(new CaseChecker(scenario, limit, part.runs()));
      part.done().increment();
      if (failure != null) {
        return failure;
      }
    }
    return null;
  }
}
