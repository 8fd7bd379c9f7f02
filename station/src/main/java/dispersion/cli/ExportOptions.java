package dispersion.cli;

import dispersion.log.TableFormat;
import dispersion.operation.TableExport;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The tables that {@code replay} writes. */
final class ExportOptions {
  @Option(
      names = "--steps",
      paramLabel = "FILE",
      description = "Write a row for each subround that a robot takes. - is standard output.")
  @Nullable Path steps;

  @Option(names = "--moves", paramLabel = "FILE", description = "Write a row for each move.")
  @Nullable Path moves;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv or jsonl. Default: jsonl for a name that ends in .jsonl, and else csv.")
  @Nullable TableFormat format;

  TableExport tables() {
    return new TableExport(steps, moves, format);
  }
}
