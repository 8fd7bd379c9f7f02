package dispersion.operation;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dispersion.BadInputException;
import dispersion.clock.RunState;
import dispersion.command.Output;
import dispersion.console.Terminal;
import dispersion.log.LogReader;
import dispersion.log.RoundRange;
import dispersion.log.RunTable;
import dispersion.log.TableFormat;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the tables of a log. A file that is null is not wanted.
 *
 * @param format null to go by each file's name
 */
public record TableExport(
    @Nullable Path steps, @Nullable Path moves, @Nullable TableFormat format) {
  private static final Path STANDARD_OUTPUT = Path.of("-");

  /** The part of a checked log that the tables show. */
  record Selection(Path log, RoundRange rounds, @Nullable String robot) {}

  public List<Path> files() {
    return Stream.of(steps, moves).filter(Objects::nonNull).toList();
  }

  /** Whether a table goes to standard output, which then has room for nothing else. */
  public boolean isPiped() {
    return files().contains(STANDARD_OUTPUT);
  }

  void write(Selection selection, Terminal terminal) throws InterruptedException {
    write(RunTable.Kind.STEPS, steps, selection, terminal);
    write(RunTable.Kind.MOVES, moves, selection, terminal);
  }

  private void write(
      RunTable.Kind kind, @Nullable Path file, Selection selection, Terminal terminal)
      throws InterruptedException {
    if (file == null) {
      return;
    }
    TableFormat chosen = format != null ? format : TableFormat.of(file);
    Output.Content table = out -> fill(kind, chosen.open(kind.columns(), out), selection);
    try {
      if (file.equals(STANDARD_OUTPUT)) {
        terminal.stream(table);
      } else {
        Output.write(file, table);
        terminal.notice("Wrote " + file);
      }
    } catch (BadInputException e) {
      if (e.getCause() instanceof InterruptedIOException) {
        throw new InterruptedException();
      }
      throw e;
    }
  }

  private static void fill(RunTable.Kind kind, TableFormat.Rows rows, Selection selection)
      throws IOException {
    try (LogReader log = LogReader.open(selection.log(), toldAlready -> {})) {
      RunState runState = new RunState(log.scenario());
      RunTable table = new RunTable(kind, runState, selection.robot(), row -> add(rows, row));
      selection.rounds().skipToStart(log, runState);
      selection.rounds().playToEnd(log, runState, table);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }

  private static void add(TableFormat.Rows rows, ObjectNode row) {
    try {
      rows.write(row);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
