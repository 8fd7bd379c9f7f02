package dispersion.release;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.rig.Release;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.JavadocLikeBehaviorFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A program written against the release still links and compiles, as japicmp judges it. */
@Tag("slow")
class StableClassesTest {
  /** The table in docs/architecture.md. A class brings its nested classes with it. */
  private static final Pattern STABLE =
      Pattern.compile(
          """
          (?x) dispersion/
          ( \\w+
          | algorithm/ (\\w+ | dfs/Dfs | flow/Flow | scout/Scout | walk/Walk)
          | controller/ (RobotController | HardwareAbstraction | PackedState)
          | hardware/ (RobotHardware | HardwareProvider | FleetConnection)
          | track/ (Track | TrackBuilder | Point)
          | format/ Tracks
          | sim/ (Scenario | Engine | Observer | Outcome | SimulatedHardware)
          ) (\\$.+)? \\.class
          """);

  private static final String UNSTABLE_METHOD =
      "dispersion.format.Tracks#open("
          + "java.lang.String,dispersion.format.Hints,java.util.function.Consumer)";

  @TempDir Path folder;

  @Test
  void todaysClassesAreCompatible() throws IOException {
    assertThat(incompatibilities(Build.TODAY.classPath())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sim/Scenario  | public Outcome simulate()  | public Outcome play()                         | METHOD_REMOVED
          sim/Scenario  | public Outcome simulate()  | public Object simulate()                      | METHOD_RETURN_TYPE_CHANGED
          sim/Scenario  | public Outcome simulate()  | public Outcome simulate() throws Exception    | METHOD_NOW_THROWS_CHECKED_EXCEPTION
          sim/Observer  | interface Observer {       | interface Observer { void added();            | METHOD_ADDED_TO_INTERFACE
          track/Track   | public record Edge         | record Edge                                   | CLASS_
          format/Tracks | public static Track open(String track) | static Track open(String track)   | METHOD_LESS_ACCESSIBLE
          """)
  void aBreakIsFound(String type, String released, String edited, String finding)
      throws IOException {
    assertThat(incompatibilities(releaseWith(type, released, edited)))
        .anyMatch(line -> line.contains(type.replace('/', '.')) && line.contains(finding));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sim/Scenario  | public Outcome simulate() | public void added() {} public Outcome simulate()
          format/Tracks | public static Track open(String track, Hints | static Track open(String track, Hints
          """)
  void additionsAndInternalChangesPass(String type, String released, String edited)
      throws IOException {
    assertThat(incompatibilities(releaseWith(type, released, edited))).isEmpty();
  }

  /** The release's class path, with one class of the simulator edited. */
  private String releaseWith(String type, String released, String edited) throws IOException {
    Path original = Release.file("sim-adapter/src/main/java/dispersion/" + type + ".java");
    String source = Files.readString(original);
    assertThat(source).contains(released);
    Release.compile(
        Files.writeString(folder.resolve(original.getFileName()), source.replace(released, edited)),
        folder);
    return folder + File.pathSeparator + Release.classPath();
  }

  private static List<String> incompatibilities(String classPath) throws IOException {
    List<String> before = List.of(Release.classPath().split(File.pathSeparator, -1));
    List<String> after = List.of(classPath.split(File.pathSeparator, -1));
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    options.setOldClassPath(before);
    options.setNewClassPath(after);
    options.getFilters().getExcludes().add(new JavadocLikeBehaviorFilter(UNSTABLE_METHOD));

    List<JApiClass> classes =
        new JarArchiveComparator(options).compare(stableClasses(before), stableClasses(after));

    assertThat(classes)
        .extracting(JApiClass::getFullyQualifiedName)
        .contains("dispersion.Algorithms", "dispersion.algorithm.dfs.Dfs$Settled");
    return classes.stream()
        .filter(type -> !type.isBinaryCompatible() || !type.isSourceCompatible())
        .map(type -> type.getFullyQualifiedName() + ": " + reasons(type))
        .toList();
  }

  private static List<String> reasons(JApiClass type) {
    List<String> reasons = new ArrayList<>();
    note(reasons, "the class", type);
    note(reasons, "its superclass", type.getSuperclass());
    type.getInterfaces().forEach(each -> note(reasons, each.getFullyQualifiedName(), each));
    type.getConstructors().forEach(each -> note(reasons, "a constructor", each));
    type.getMethods().forEach(each -> note(reasons, each.getName() + "()", each));
    type.getFields().forEach(each -> note(reasons, each.getName(), each));
    return reasons;
  }

  private static void note(List<String> reasons, String name, JApiCompatibility member) {
    member.getCompatibilityChanges().stream()
        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
        .forEach(change -> reasons.add(name + " " + change.getType()));
  }

  /** japicmp compares jars, and a class path may hold folders. */
  private static JApiCmpArchive stableClasses(List<String> classPath) throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : classPath) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), null);
        JarOutputStream jar = new JarOutputStream(bytes)) {
      for (String name : releasedClassFiles()) {
        try (InputStream content = loader.getResourceAsStream(name)) {
          if (content != null) {
            jar.putNextEntry(new JarEntry(name));
            content.transferTo(jar);
          }
        }
      }
    }
    return new JApiCmpArchive(bytes.toByteArray(), "0", "stable classes");
  }

  private static List<String> releasedClassFiles() throws IOException {
    List<String> names = new ArrayList<>();
    for (String module : List.of("controller", "sim-adapter")) {
      Path classes = Release.file(module + "/target/classes");
      try (Stream<Path> files = Files.walk(classes)) {
        files
            .map(file -> classes.relativize(file).toString().replace(File.separatorChar, '/'))
            .filter(STABLE.asMatchPredicate())
            .forEach(names::add);
      }
    }
    return names;
  }
}
