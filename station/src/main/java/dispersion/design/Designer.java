package dispersion.design;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.Algorithms;
import dispersion.BadInputException;
import dispersion.clock.RunState;
import dispersion.floor.Floor;
import dispersion.format.DotWriter;
import dispersion.log.Recorder;
import dispersion.proto.Entry;
import dispersion.sheet.Sheet;
import dispersion.sheet.Sheets;
import dispersion.sim.Engine;
import dispersion.sim.RoundLimit;
import dispersion.sim.Scenario;
import dispersion.track.Generators;
import dispersion.track.Track;
import dispersion.watch.Page;
import dispersion.watch.PageServer;
import dispersion.watch.PageServer.Reply;
import dispersion.watch.PageServer.Routes;
import dispersion.watch.ReplayTimeline;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Serves the page on which a track is drawn. The page keeps the drawing, and sends it whole. */
public final class Designer implements AutoCloseable {
  /** The largest floor takes a tenth of this, with names of a usual length. */
  private static final int MAX_DRAWING_BYTES = 1 << 20;

  private final PageServer server;
  private final @Nullable DotFile file;
  private final Consumer<String> notices;

  /** What a page begins with when it is loaded: the drawing that was saved last, or the first. */
  private volatile JsonNode saved;

  private volatile Reply sheet = Reply.text(404, "No sheet has been asked for yet.");

  /** With no {@code file}, the page can only download its drawing. */
  public Designer(
      InetSocketAddress address, JsonNode first, @Nullable DotFile file, Consumer<String> notices) {
    this.file = file;
    this.notices = notices;
    saved = first;
    server = new PageServer(address, "--at");
  }

  /** Returns the page's address, with its secret. */
  public String serve() {
    return server.serve(
        new Routes(
            Map.of("/", this::page, "/sheet", () -> sheet),
            Map.of(
                "/plan", json -> Reply.json(new Review(Drawing.read(json)).json()),
                "/generate", Designer::generate,
                "/try", json -> tryOut(Drawing.read(json)),
                "/dot", json -> Reply.text(200, DotWriter.text(Drawing.read(json).track())),
                "/save", this::save,
                "/sheet", json -> makeSheet(Drawing.read(json))),
            MAX_DRAWING_BYTES));
  }

  private Reply page() {
    ObjectNode scene = JsonNodeFactory.instance.objectNode().put("stem", stem());
    scene.set("drawing", saved);
    if (file != null) {
      scene.put("file", file.name()).put("isForeign", file.isForeign());
    }
    Algorithms.all().forEach(each -> scene.withArrayProperty("algorithms").add(each.name()));
    return Reply.html(Page.html("designer", scene));
  }

  /** The name of the track, and of the files that the page downloads. */
  private String stem() {
    return file == null
        ? "track"
        : String.valueOf(Path.of(file.name()).getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  /** Only generators, as the page must not be able to name a file. */
  private static Reply generate(JsonNode request) {
    Track track = Generators.generate(request.path("generator").asText("").strip());
    return Reply.json(TrackImport.of(track, 0, Drawing.room(request.path("room")), null));
  }

  private Reply tryOut(Drawing drawing) {
    Floor floor = new Review(drawing).floor();
    Scenario run = drawing.run(drawing.algorithm());
    LongAdder entries = new LongAdder();
    long rounds = play(run, entry -> entries.increment());
    RunState runState = new RunState(run);
    ReplayTimeline timeline = new ReplayTimeline(runState, entries.sum(), rounds);
    play(
        run,
        entry -> {
          runState.apply(entry);
          timeline.append(entry);
        });
    return Reply.json(timeline.scene(stem(), floor));
  }

  /** Returns the number of rounds. */
  private static long play(Scenario run, Consumer<Entry> entries) {
    Engine engine = new Engine(run).observedBy(new Recorder(run.algorithm(), entries::accept));
    return RoundLimit.usualFor(run.track()).play(engine).rounds();
  }

  /** A drawing that breaks rules is saved too, so that no work is lost. */
  private Reply save(JsonNode json) {
    if (file == null) {
      throw new BadInputException("No file was named. Download the drawing, or give --save FILE.");
    }
    file.save(DotWriter.text(Drawing.read(json).track()));
    saved = json;
    notices.accept("Saved " + file.name());
    return Reply.text(200, "Saved to " + file.name() + ".");
  }

  private Reply makeSheet(Drawing drawing) {
    Sheet planned =
        Sheet.of(stem(), new Review(drawing).floor(), drawing.run(drawing.algorithm()))
            .measuredIn(drawing.room());
    Reply page = Reply.html(Sheets.html(planned, stem() + ".html"));
    sheet = page;
    return page;
  }

  @Override
  public void close() {
    server.close();
  }
}
