package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.RunFailedException;
import dispersion.bench.Bench;
import dispersion.bench.FloorDamage;
import dispersion.bench.Noise;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.floor.Junction;
import dispersion.format.Tracks;
import dispersion.kit.Kit;
import dispersion.marker.Measures;
import dispersion.sim.Scenario;
import dispersion.task.Bay;
import dispersion.task.Finding;
import dispersion.task.Survey;
import dispersion.track.Point;
import dispersion.track.Track;
import dispersion.track.TrackBuilder;
import dispersion.traffic.Layout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One robot surveys a floor on the harsh bench, in virtual time. */
class SurveyTest {
  private static final Scenario GRID = Scenario.on(Tracks.open("grid:3x2"));
  private static final Scenario PAIR = Scenario.on(Tracks.open("path:2"));
  private static final String BLANK = "00".repeat(16);

  private static BenchFleet bench(Floor floor, long seed) {
    BenchFleet run =
        new BenchFleet(
            Scenario.on(floor.track()).seed(seed),
            floor,
            Kit.open(Kit.BUILT_IN.get((int) (seed % 2))),
            Noise.of(BenchFleet.HARSH));
    run.put("r", 0, 0, 0);
    return run;
  }

  private static Floor floor(Scenario scenario) {
    return Floor.fit(scenario.track(), Bays.of(scenario));
  }

  private static int number(Floor floor, String place) {
    return floor.tags().stream().map(Junction.Tag::place).toList().indexOf(place) + 1;
  }

  private static List<String> essentials(Survey survey) {
    return survey.result().findings().stream()
        .map(finding -> finding.kind() + " " + finding.tags())
        .toList();
  }

  @Test
  void eachKindOfBadTagIsNamedWithoutAHand() {
    Floor floor = Floor.fit(PAIR.track(), Bays.exactly(3, 2));
    List<Junction.Tag> tags = floor.tags();
    try (BenchFleet run = bench(floor, 1)) {
      FloorDamage damage = new FloorDamage(run.bench);
      int swapped = number(floor, "0, bay 1");
      int foreign = number(floor, "1, bay 0");
      int blank = number(floor, "1, bay 1");
      damage.remove(tags.get(0));
      damage.replace(tags.get(swapped - 1), tags.get(swapped).marker().encode());
      damage.replace(tags.get(swapped), tags.get(swapped - 1).marker().encode());
      damage.replace(
          tags.get(foreign - 1), floor(GRID).junctions().get(5).tags().get(0).marker().encode());
      damage.replace(tags.get(blank - 1), BLANK);
      Survey survey = new Survey(floor, 0, null);
      new TaskRun(run, survey).go().finish().assertParked("r", new Bay(0, 0));

      assertThat(essentials(survey))
          .containsExactly(
              "MISSING_TAG [1]",
              "SWAPPED_TAGS " + List.of(swapped, swapped + 1),
              "FOREIGN_TAG " + List.of(foreign),
              "UNREADABLE_TAG " + List.of(blank));
      assertThat(survey.result().unchecked()).isEmpty();
    }
  }

  @Test
  @Tag("slow")
  void aBayWithAnotherRobotInItIsLeftOutAndNamed() {
    Floor floor = floor(PAIR);
    try (BenchFleet run = bench(floor, 1)) {
      run.put("other", 1, 0, 0);
      Survey survey = new Survey(floor, 0, null);
      new TaskRun(run, survey).go().finish();
      assertThat(survey.result().findings()).isEmpty();
      assertThat(survey.result().unchecked())
          .containsExactly(
              new Survey.Unchecked(
                  number(floor, "1, bay 0"), "1, bay 0", "robot 'other' stands there"));
      assertThat(run.bench.collisions()).isZero();
    }
  }

  @Test
  @Tag("slow")
  void anEdgeOfTheWrongLengthIsMeasured() {
    Floor sheet = Floor.plan(line(0, 2, 4, 6, 8), Bays.exactly(1, 1, 1, 1, 1), 1);
    Floor taped = Floor.plan(line(0, 2, 4.7, 6.7, 8.7), Bays.exactly(1, 1, 1, 1, 1), 1);
    try (BenchFleet run = bench(taped, 1)) {
      run.fleet.layout = Layout.of(sheet);
      Survey survey = new Survey(sheet, 0, null);
      new TaskRun(run, survey).go().finish();
      assertThat(survey.result().findings())
          .singleElement()
          .satisfies(
              finding -> {
                assertThat(finding.kind()).isEqualTo(Finding.Kind.WRONG_LENGTH);
                assertThat(finding.place()).matches("n1, port . to n2, port .");
                assertThat(finding.text())
                    .containsPattern("about 2.[5-9] m .* the sheet has 2.00 m");
              });
    }
  }

  private static Track line(double... metres) {
    TrackBuilder track = Track.builder();
    for (int node = 0; node < metres.length; node++) {
      track.node("n" + node);
      track.position("n" + node, new Point(metres[node], 0));
      if (node > 0) {
        track.edge("n" + (node - 1), "n" + node);
      }
    }
    return track.build();
  }

  @Test
  @Tag("slow")
  void aStubThatWasNeverTapedIsBlamedOnItsJunction() {
    Floor floor = floor(GRID);
    try (BenchFleet run = bench(floor, 1)) {
      Junction junction = floor.junctions().get(4);
      new FloorDamage(run.bench)
          .cut(junction.centre().plus(junction.bay(0)).times(0.5), Measures.STUB_LENGTH + 0.1);
      Survey survey = new Survey(floor, 0, null);
      TaskRun task = new TaskRun(run, survey).attended().go().finish();
      assertThat(survey.result().findings())
          .isNotEmpty()
          .allSatisfy(finding -> assertThat(finding.place()).contains(junction.name()));
      task.assertParked("r", new Bay(0, 0));
    }
  }

  /** docs/contributing.md gives the command that runs this with more seeds. */
  @ParameterizedTest
  @CsvSource({"2, false", "2, true", "1, true"})
  @Tag("slow")
  void seededDamageIsFoundAndNothingElse(int version, boolean isDamaged) {
    Floor floor = Floor.fit(GRID.track(), Bays.of(GRID), version);
    List<String> failures = new ArrayList<>();
    LongSummaryStatistics seconds = new LongSummaryStatistics();
    int hands = 0;
    int first = Integer.getInteger("seed", 1);
    for (int seed = first; seed < first + Integer.getInteger("seeds", 1); seed++) {
      try (BenchFleet run = bench(floor, seed)) {
        List<String> done =
            isDamaged
                ? damage(run.bench, new Random(new SplittableRandom(seed).nextLong()))
                : List.of();
        Survey survey = new Survey(floor, 0, null);
        TaskRun task = new TaskRun(run, survey).attended().go().finish();
        // Damage that lies beyond a gap in the tape cannot be reached, and must be listed as such.
        List<String> due =
            done.stream()
                .filter(
                    each ->
                        each.startsWith("BROKEN")
                            || survey.result().unchecked().stream()
                                .noneMatch(tag -> each.matches(".*\\b" + tag.tag() + "\\b.*")))
                .toList();
        assertThat(essentials(survey))
            .as(survey.result().toString())
            .containsExactlyInAnyOrderElementsOf(due);
        assertThat(survey.result().unchecked()).hasSizeLessThanOrEqualTo(isDamaged ? 2 : 0);
        task.assertParked("r", new Bay(0, 0));
        seconds.accept(task.seconds());
        hands += task.requests.size();
      } catch (RunFailedException | AssertionError e) {
        failures.add("seed " + seed + ": " + e.getMessage().strip());
      }
    }
    System.out.printf(
        "floor %d, damaged %s: %d right in %d to %d s, with %d hands%n",
        version, isDamaged, seconds.getCount(), seconds.getMin(), seconds.getMax(), hands);
    assertThat(failures).isEmpty();
  }

  /** Removes a tag, blanks one, swaps two and cuts an edge. Returns the findings that are due. */
  private static List<String> damage(Bench bench, Random random) {
    Floor floor = bench.floor();
    List<Junction.Tag> tags = floor.tags();
    Track.Edge edge = floor.track().edges().get(random.nextInt(floor.track().edgeCount()));
    List<Integer> ends =
        Stream.of(
                number(floor, floor.track().name(edge.from()) + ", port " + edge.fromPort()),
                number(floor, floor.track().name(edge.to()) + ", port " + edge.toPort()))
            .sorted()
            .toList();
    List<Integer> numbers =
        IntStream.rangeClosed(1, tags.size())
            .filter(tag -> tag != number(floor, "0_0, bay 0") && !ends.contains(tag))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(numbers, random);
    List<Integer> pair = numbers.subList(2, 4).stream().sorted().toList();
    FloorDamage damage = new FloorDamage(bench);
    damage.remove(tags.get(numbers.get(0) - 1));
    damage.replace(tags.get(numbers.get(1) - 1), BLANK);
    damage.replace(tags.get(pair.get(0) - 1), tags.get(pair.get(1) - 1).marker().encode());
    damage.replace(tags.get(pair.get(1) - 1), tags.get(pair.get(0) - 1).marker().encode());
    Point from = floor.junctions().get(edge.from()).centre();
    damage.cut(from.plus(floor.junctions().get(edge.to()).centre()).times(0.5), 0.12);
    return List.of(
        "MISSING_TAG " + numbers.subList(0, 1),
        "UNREADABLE_TAG " + numbers.subList(1, 2),
        "SWAPPED_TAGS " + pair,
        "BROKEN_LINE " + ends);
  }
}
