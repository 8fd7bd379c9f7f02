package dispersion.operation;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.console.Terminal;
import dispersion.timing.ProtocolBenchmarks;
import java.util.List;
import java.util.function.Consumer;

/** Takes the protocol's benchmarks one by one, and prints each result as it comes. */
public final class BenchmarkRunner {
  private BenchmarkRunner() {}

  public static void run(
      ProtocolBenchmarks benchmarks, List<Integer> clients, boolean json, Terminal terminal)
      throws InterruptedException {
    ObjectNode result = JsonNodeFactory.instance.objectNode();
    Consumer<String> lines = json ? terminal::notice : terminal::print;
    // Once unseen, until Java has compiled both sides.
    benchmarks.subround(clients.get(0));
    lines.accept("clients   subround  bare loop  ratio");
    for (int count : clients) {
      ProtocolBenchmarks.Comparison times = benchmarks.subround(count);
      lines.accept(
          "%7d %7.2f ms %7.2f ms  %5.2f"
              .formatted(count, times.millis(), times.baseMillis(), times.ratio()));
      result
          .withArrayProperty("subrounds")
          .addObject()
          .put("clients", count)
          .put("millis", times.millis())
          .put("bareMillis", times.baseMillis())
          .put("ratio", times.ratio());
    }
    ProtocolBenchmarks.Comparison times = benchmarks.lateRound(200, 20);
    lines.accept(
        "A stage-3 round takes %.2f ms with 200 robots and %.2f ms with 20: ratio %.2f"
            .formatted(times.millis(), times.baseMillis(), times.ratio()));
    result
        .putObject("stage3")
        .put("millisWith200", times.millis())
        .put("millisWith20", times.baseMillis())
        .put("ratio", times.ratio());
    if (json) {
      terminal.print(result);
    }
  }
}
