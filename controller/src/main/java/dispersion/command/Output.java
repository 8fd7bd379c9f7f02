package dispersion.command;

import dispersion.BadInputException;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** Writes a command's output file whole or not at all, so that a failure loses no earlier one. */
public final class Output {
  /** Produces the file's text. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private Output() {}

  public static void write(Path file, String text) {
    write(file, out -> out.write(text));
  }

  public static void write(Path file, Content content) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or a device, such as /dev/stdout, cannot be replaced.
        fill(file, content);
        return;
      }
      Path target = Files.exists(file) ? file.toRealPath() : file;
      Path draft =
          target.resolveSibling("." + target.getFileName() + "." + ProcessHandle.current().pid());
      try {
        fill(draft, content);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new BadInputException("%s cannot be written: %s.".formatted(file, reason(e)), e);
    }
  }

  /** Lets a long job fail at once, where its output could not be written at the end. */
  public static void requireFolder(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
      throw new BadInputException(
          "%s cannot be written: it must be a file in a folder that exists.".formatted(file));
    }
  }

  /** Why a file operation failed, without the path that the exception repeats. */
  public static String reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission is denied";
    }
    String reason =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return Objects.toString(reason, failure.toString());
  }

  private static void fill(Path file, Content content) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      content.writeTo(out);
    }
  }
}
