package dispersion.log;

import static dispersion.cli.InProcess.dispersion;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.clock.RunState;
import dispersion.device.Bytes;
import dispersion.format.Tracks;
import dispersion.proto.Entry;
import dispersion.proto.Setup;
import dispersion.proto.Stepped;
import dispersion.proto.Turn;
import dispersion.rig.Ended;
import dispersion.sim.Engine;
import dispersion.sim.Scenario;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogTest {
  private static final Scenario SCENARIO = Scenario.on(Tracks.open("ring:4")).seed(1);
  private static final List<Entry> ENTRIES = entries();
  private static final byte[] LOG = bytes(ENTRIES);

  @TempDir Path folder;

  private static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    entries.add(
        Entry.newBuilder()
            .setHeader(Headers.of(SCENARIO, Setup.getDefaultInstance()).toBuilder().setRun(1))
            .build());
    new Engine(SCENARIO).observedBy(new Recorder(SCENARIO.algorithm(), entries::add)).run();
    return entries;
  }

  private static byte[] bytes(List<Entry> entries) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(Frames.preamble());
    entries.forEach(entry -> out.writeBytes(Frames.frame(entry)));
    return out.toByteArray();
  }

  private static int offsetOf(int entry) {
    return bytes(ENTRIES.subList(0, entry)).length;
  }

  private Path file(byte[] content) throws IOException {
    return Files.write(folder.resolve("run.dlog"), content);
  }

  private static RunState replay(byte[] content, Consumer<String> notices)
      throws InterruptedException {
    LogReader log = new LogReader(Path.of("log"), new ByteArrayInputStream(content), notices);
    RunState runState = new RunState(log.scenario());
    new Replay(runState).play(log, entry -> {});
    return runState;
  }

  @ParameterizedTest
  @ValueSource(strings = {"simulate", "run"})
  void aRecordedRunReplaysToTheSameResult(String command) throws IOException {
    Path log = folder.resolve("run.dlog");
    JsonNode recorded = dispersion(command + " ../examples/tangle.txt --json --record", log).json();

    JsonNode replayed = dispersion("replay --json", log).json();

    assertThat(((ObjectNode) replayed).<JsonNode>without("seconds"))
        .isEqualTo(((ObjectNode) recorded).without(List.of("seconds", "ignored")));
  }

  /** These files stay as they are, for every later release to open. */
  @ParameterizedTest
  @CsvSource({"v1-dfs-bench.dlog, 13, 14", "v1-scout.dlog, 61, 106", "v1-walk.dlog, 26, 27"})
  void theLogsOfVersionOneOpen(String fixture, long rounds, long moves) throws IOException {
    JsonNode result = dispersion("replay --json src/test/resources/logs/" + fixture).json();

    assertThat(List.of(result.get("rounds").asLong(), result.get("moves").asLong()))
        .containsExactly(rounds, moves);
    assertThat(result.get("dispersed").asBoolean()).isTrue();
  }

  @Test
  void aBenchRunResumesFromTheMiddleOfItsLog() throws IOException {
    byte[] whole = Files.readAllBytes(Path.of("src/test/resources/logs/v1-dfs-bench.dlog"));

    Ended resumed = dispersion("run --json --resume", file(Arrays.copyOf(whole, whole.length / 2)));

    resumed.assertSameResultAs(Scenario.on(Tracks.open("grid:3x3")).robots(4).simulate());
    assertThat(resumed.json().get("collisions").asInt(-1)).isZero();
  }

  @Test
  void aLogCutAnywhereKeepsItsWholeEntries() throws InterruptedException {
    for (int length = offsetOf(20); length <= offsetOf(22); length++) {
      List<String> notices = new ArrayList<>();
      replay(Arrays.copyOf(LOG, length), notices::add);
      int whole = length == offsetOf(22) ? 22 : length >= offsetOf(21) ? 21 : 20;
      assertThat(notices)
          .isEqualTo(
              length == offsetOf(whole)
                  ? List.of()
                  : List.of(
                      "log ends in a torn entry at byte "
                          + offsetOf(whole)
                          + ", which is cut off."));
    }
  }

  @Test
  void aTailOfZerosIsCutOffAndTheRunResumes() throws IOException {
    Path log = file(Arrays.copyOf(Arrays.copyOf(LOG, offsetOf(60) + 10), 20_000));

    Ended resumed = dispersion("run --json --resume", log);

    resumed.assertSameResultAs(SCENARIO.simulate());
    assertThat(resumed.err()).contains("torn entry at byte " + offsetOf(60));
    Ended replayed = dispersion("replay --json", log);
    replayed.assertSameResultAs(SCENARIO.simulate());
    assertThat(replayed.err()).doesNotContain("torn");
  }

  @Test
  void damageInTheMiddleIsAnErrorWithItsOffsetAndTheFileIsKept() throws IOException {
    for (int at = offsetOf(20); at < offsetOf(21); at++) {
      byte[] damaged = LOG.clone();
      damaged[at] ^= 0x40;

      Ended ended = dispersion(at % 2 == 0 ? "replay" : "run --resume", file(damaged));

      assertThat(ended.status()).isEqualTo(2);
      assertThat(ended.err()).contains("damaged at byte " + offsetOf(20) + ".");
      assertThat(folder.resolve("run.dlog")).hasBinaryContent(damaged);
    }
  }

  @Test
  void replayNamesTheFirstDifference() throws IOException {
    List<Entry> forged = new ArrayList<>(ENTRIES);
    int at =
        IntStream.range(0, forged.size())
            .filter(i -> forged.get(i).getStepped().getTurn().getCoinsCount() > 0)
            .findFirst()
            .orElseThrow();
    Stepped stepped = forged.get(at).getStepped();
    Turn.Builder turn = stepped.getTurn().toBuilder();
    forged.set(
        at,
        Entry.newBuilder()
            .setStepped(stepped.toBuilder().setTurn(turn.setCoins(0, !turn.getCoins(0))))
            .build());

    Ended ended = dispersion("replay", file(bytes(forged)));

    assertThat(ended.status()).isOne();
    assertThat(ended.err())
        .startsWith(
            "The first difference is at byte "
                + offsetOf(at)
                + ": robot 'sim-1' at '0' in round 1, subround 4.")
        .contains("says HEADS");
  }

  @Test
  void aTranscriptCanFollowOneRobot() throws IOException {
    assertThat(dispersion("replay --robot sim-2", file(LOG)).out())
        .startsWith(
            """
            Round 1
              .1   sim-2 at 0 hears nothing; says QUERY and goes on [explore]
              .2   sim-2 at 0 hears QUERY (many); goes on [explore]
            """)
        .doesNotContain("sim-1");
    assertThat(dispersion("replay --robot nobody", file(LOG)).err())
        .contains("Its robots are: sim-1, sim-2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"simulate", "run"})
  void aLogIsOverwrittenOnlyWhenAsked(String command) throws IOException {
    Path log = file(LOG);

    assertThat(dispersion(command + " path:2 --record", log).status()).isEqualTo(2);
    assertThat(log).hasBinaryContent(LOG);
    assertThat(dispersion(command + " path:2 --overwrite --record", log).status()).isZero();
    assertThat(dispersion("replay --json", log).json().get("robots").asInt()).isEqualTo(2);
  }

  @Test
  void aLogHasOneWriterAndItsOwnSettings() throws IOException {
    try (LogWriter first = LogWriter.resume(file(LOG), notice -> {}).writer()) {
      assertThat(dispersion("run --resume", first.file()).err())
          .contains("being written by another station");
      assertThat(dispersion("run --seed 2 --resume", first.file()).err())
          .contains("Leave out --seed");
    }
  }

  @Test
  void aLaterVersionIsRefusedByItsNumber() {
    byte[] later = LOG.clone();
    later[Frames.PREAMBLE_BYTES - 1] = 9;

    assertThatThrownBy(() -> replay(later, notice -> {}))
        .hasMessageContaining("a log of version 9");
  }

  @Property(tries = 500, seed = "1")
  void arbitraryBytesAreRefused(@ForAll byte[] bytes, @ForAll boolean behindAPreamble) {
    assertThatThrownBy(
            () ->
                replay(
                    behindAPreamble ? Bytes.join(Frames.preamble(), bytes) : bytes, notice -> {}))
        .isInstanceOf(BadInputException.class);
  }

  /** With the checksums made right, so that the damage reaches the decoder and the run state. */
  @Property(tries = 3_000, seed = "2")
  void forgedEntriesAreRefusedOrReplayed(@ForAll long seed) {
    Random random = new Random(seed);
    int at = random.nextInt(4) == 0 ? 0 : random.nextInt(ENTRIES.size());
    byte[] payload = ENTRIES.get(at).toByteArray();
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      payload[random.nextInt(payload.length)] =
          (byte) random.nextInt(random.nextBoolean() ? 8 : 256);
    }
    byte[] forged = LOG.clone();
    ByteBuffer.wrap(forged)
        .position(offsetOf(at) + Frames.HEAD_BYTES)
        .put(payload)
        .putInt(Frames.checksum(payload));

    Throwable thrown = catchThrowable(() -> replay(forged, notice -> {}));

    if (thrown != null) {
      assertThat(thrown).isInstanceOfAny(BadInputException.class, RunFailedException.class);
    }
  }
}
