package dispersion.provision;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;

/** A folder of files that only their owner may read, from the moment that they exist. */
record PrivateFolder(Path folder) {
  boolean has(String name) {
    return Files.exists(folder.resolve(name));
  }

  String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  /** The names of the files in a subfolder, sorted. */
  List<String> list(String subfolder) throws IOException {
    if (!has(subfolder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder.resolve(subfolder))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.startsWith("."))
          .sorted()
          .toList();
    }
  }

  /** Writes whole or not at all, and leaves a file alone that has this text already. */
  void write(String name, String text) throws IOException {
    if (has(name) && read(name).equals(text)) {
      return;
    }
    Path file = folder.resolve(name);
    Path parent = requireNonNull(file.getParent());
    boolean posix = folder.getFileSystem().supportedFileAttributeViews().contains("posix");
    if (posix) {
      Files.createDirectories(
          parent,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      Files.createDirectories(parent);
    }
    // On POSIX a temporary file is its owner's alone from the start.
    Path draft = Files.createTempFile(parent, ".", ".draft");
    if (!posix) {
      keepToOwner(draft);
    }
    Files.writeString(draft, text);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  void delete(String name) throws IOException {
    Files.deleteIfExists(folder.resolve(name));
  }

  private static void keepToOwner(Path file) throws IOException {
    AclFileAttributeView list = Files.getFileAttributeView(file, AclFileAttributeView.class);
    if (list == null) {
      throw new IOException("this disk cannot keep a file to its owner");
    }
    list.setAcl(
        List.of(
            AclEntry.newBuilder()
                .setType(AclEntryType.ALLOW)
                .setPrincipal(list.getOwner())
                .setPermissions(AclEntryPermission.values())
                .build()));
  }
}
