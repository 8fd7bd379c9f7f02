package dispersion.log;

import static java.util.Objects.requireNonNull;

import dispersion.BadInputException;
import dispersion.RunFailedException;
import dispersion.algorithm.AlgorithmException;
import dispersion.clock.Journal;
import dispersion.clock.RunState;
import dispersion.command.Output;
import dispersion.proto.Entry;
import dispersion.proto.Header;
import dispersion.proto.Setup;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessMode;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Appends to a log. It holds the file's lock, so two stations cannot write one log. */
public final class LogWriter implements Journal, AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  /**
   * A run as its log left it, with the setup that it last had, and the writer that goes on from
   * there.
   */
  public record Resumed(Header header, Setup setup, RunState runState, LogWriter writer) {}

  private final Path file;

  /** Not a bare channel, which an interrupt would close with entries still unwritten. */
  private final RandomAccessFile disk;

  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private boolean unsynced;
  private int version = Frames.FIRST_VERSION;

  private LogWriter(Path file) throws IOException {
    this.file = file;
    disk = new RandomAccessFile(file.toFile(), "rw");
    if (!lock()) {
      disk.close();
      throw new BadInputException(
          file + " is being written by another station. Stop that one first.");
    }
  }

  private boolean lock() throws IOException {
    try {
      return disk.getChannel().tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  /** Begins a log. A file that exists is refused, unless {@code overwrite}. */
  public static LogWriter create(Path file, Header header, boolean overwrite) {
    try {
      if (!overwrite || Files.notExists(file)) {
        Files.createFile(file);
      }
      LogWriter writer = new LogWriter(file);
      writer.disk.setLength(0);
      writer.disk.write(Frames.preamble());
      writer.append(Entry.newBuilder().setHeader(header).build());
      writer.sync();
      syncFolder(file);
      return writer;
    } catch (FileAlreadyExistsException e) {
      throw exists(file);
    } catch (IOException e) {
      throw new BadInputException("%s cannot be written: %s.".formatted(file, Output.reason(e)), e);
    }
  }

  public static BadInputException exists(Path file) {
    return new BadInputException(
        "%s exists. Choose another name, go on with 'run --resume', or add --overwrite."
            .formatted(file));
  }

  /** A new file's name is durable only once its folder is. */
  private static void syncFolder(Path file) {
    try (FileChannel folder = FileChannel.open(requireNonNull(file.toAbsolutePath().getParent()))) {
      folder.force(true);
    } catch (IOException unsupported) {
      // Windows cannot open a folder, and needs no such step.
    }
  }

  /** Reads a log to its end, cuts off a torn tail, and goes on writing there. */
  public static Resumed resume(Path file, Consumer<String> notices) {
    try {
      // Opening for writing would create a file that is not there.
      file.getFileSystem().provider().checkAccess(file, AccessMode.READ, AccessMode.WRITE);
      LogWriter writer = new LogWriter(file);
      try {
        return writer.catchUp(notices);
      } catch (RuntimeException e) {
        writer.disk.close();
        throw e;
      }
    } catch (IOException e) {
      throw LogReader.unreadable(file, e);
    }
  }

  private Resumed catchUp(Consumer<String> notices) throws IOException {
    // Through the same descriptor, and left open: closing another would drop the lock.
    LogReader log = new LogReader(file, Channels.newInputStream(disk.getChannel()), notices);
    RunState runState = new RunState(log.scenario());
    version = log.version();
    Setup setup = log.header().getSetup();
    for (Entry entry = log.next(); entry != null; entry = log.next()) {
      setup = entry.hasSetup() ? entry.getSetup() : setup;
      try {
        runState.apply(entry);
      } catch (AlgorithmException e) {
        throw log.damaged(requireNonNull(e.getMessage()));
      }
    }
    disk.setLength(log.end());
    disk.seek(log.end());
    // What a killed station wrote may still be in the system's cache, and robots will act on it.
    unsynced = true;
    return new Resumed(log.header(), setup, runState, this);
  }

  public Path file() {
    return file;
  }

  @Override
  public synchronized void append(Entry entry) {
    if (Frames.versionFor(entry) > version) {
      raiseVersion(Frames.versionFor(entry));
    }
    pending.writeBytes(Frames.frame(entry));
    unsynced = true;
    if (pending.size() >= BUFFER_BYTES) {
      write(false);
    }
  }

  @Override
  public synchronized void sync() {
    if (unsynced) {
      write(true);
      unsynced = false;
    }
  }

  private void write(boolean durably) {
    byte[] bytes = pending.toByteArray();
    // Whatever happens, never twice: a half-written frame must stay the last.
    pending.reset();
    try {
      disk.write(bytes);
      if (durably) {
        disk.getFD().sync();
      }
    } catch (IOException e) {
      unsynced = false;
      throw unwritable(e);
    }
  }

  /** Each version only adds kinds of entries, so a log is migrated by changing one byte. */
  private void raiseVersion(int later) {
    try {
      long end = disk.getFilePointer();
      disk.seek(Frames.PREAMBLE_BYTES - 1);
      try {
        disk.write(later);
      } finally {
        disk.seek(end);
      }
      version = later;
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  private RunFailedException unwritable(IOException cause) {
    return new RunFailedException(
        "The log %s cannot be written: %s. Correct that, and resume the run."
            .formatted(file, Output.reason(cause)),
        cause);
  }

  @Override
  public synchronized void close() {
    try (disk) {
      sync();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
