package dispersion.watch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.watch.PageServer.Reply;
import dispersion.watch.PageServer.Routes;
import java.net.InetSocketAddress;
import java.util.Map;

/** Serves the page of a live or a recorded run. */
public final class Dashboard implements AutoCloseable {
  private static final int MAX_ORDER_BYTES = 1_024;

  private final PageServer server;

  public Dashboard(InetSocketAddress address) {
    server = new PageServer(address, "--watch-at");
  }

  /** The page that shows a scene, as one file. */
  public static String html(ObjectNode scene) {
    return Page.html("dashboard", scene);
  }

  /** Shows a recorded run, and returns the page's address. */
  public String show(String page) {
    return server.serve(new Routes(Map.of("/", () -> Reply.html(page)), Map.of(), 0));
  }

  /** Shows a live run, and returns the page's address with its secret. */
  public String show(String title, LiveRun run) {
    String page = html(run.scene(title));
    return server.serve(
        new Routes(
            Map.of("/", () -> Reply.html(page), "/state", () -> Reply.json(run.state())),
            Map.of("/control", order -> control(run, order)),
            MAX_ORDER_BYTES));
  }

  private static Reply control(LiveRun run, JsonNode order) {
    run.control(order);
    return Reply.text(200, "Done.");
  }

  @Override
  public void close() {
    server.close();
  }
}
