package dispersion;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.algorithm.Algorithm;
import dispersion.format.Tracks;
import dispersion.rig.Child;
import dispersion.rig.Ended;
import dispersion.rig.Javac;
import dispersion.track.Track;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's examples compile and pass. */
class DocsTest {
  private static final Pattern JAVA = Pattern.compile("(?s)```java\n(.*?class (\\w+).*?)```");

  @TempDir Path folder;

  /** Compiles a page's examples into the folder, and returns their class names. */
  private List<String> compile(String page) throws IOException {
    List<String> names = new ArrayList<>();
    for (MatchResult example :
        JAVA.matcher(Files.readString(Path.of("../docs", page))).results().toList()) {
      Path source = Files.writeString(folder.resolve(example.group(2) + ".java"), example.group(1));
      Javac.compile(source, folder);
      names.add(example.group(2));
    }
    return names;
  }

  @Test
  void theTestingExamplesPass() throws Exception {
    List<String> names = compile("testing.md");

    assertThat(names).containsExactly("FloorTest", "BounceTest");
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      for (String name : names) {
        Constructor<?> constructor = loader.loadClass(name).getDeclaredConstructor();
        Method test = constructor.getDeclaringClass().getDeclaredMethods()[0];
        constructor.setAccessible(true);
        test.setAccessible(true);
        test.invoke(constructor.newInstance());
      }
    }
  }

  @Test
  void theExampleOfARobotOfOnesOwnCompiles() throws IOException {
    assertThat(compile("own-robot.md")).containsExactly("Fleet");
  }

  @Test
  void theExampleAlgorithmRunsFromItsOwnClassPath() throws Exception {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.write(services.resolve(Algorithm.class.getName()), compile("algorithms.md"));

    try (Child run = Child.dispersion(folder, "run ring:6 --algorithm rotor --json");
        Child check = Child.dispersion(folder, "check --algorithm rotor")) {
      assertThat(run.end().json().get("occupied")).hasSize(6);
      Ended checked = check.end();
      assertThat(checked.err()).startsWith("rotor fails on this track.");
      assertThat(
              Tracks.open(
                      Files.writeString(folder.resolve("smallest.dot"), checked.out()).toString())
                  .nodeCount())
          .isEqualTo(4);
    }
  }

  @Test
  void everyExampleTrackIsAPathOfThree() throws IOException {
    List<String> examples =
        Pattern.compile("(?s)```(?:dot|csv|text|xml|gml|json|yaml)\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/tracks.md")))
            .results()
            .map(example -> example.group(1))
            .toList();

    assertThat(examples).hasSize(13);
    for (String example : examples) {
      Track track = Tracks.open(Files.writeString(folder.resolve("example"), example).toString());
      assertThat(List.of(track.reachableFrom(0).length, track.edgeCount()))
          .as(example)
          .containsExactly(3, 2);
    }
  }
}
