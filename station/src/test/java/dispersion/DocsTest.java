package dispersion;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's examples compile and pass, and its links lead somewhere. */
class DocsTest {
  private static final Pattern JAVA = Pattern.compile("(?s)```java\n(.*?class (\\w+).*?)```");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)[^)]*\\)");

  @TempDir Path folder;

  /** Compiles a page's examples into the folder, and returns their class names. */
  private List<String> compile(String page) throws IOException {
    List<String> names = new ArrayList<>();
    for (MatchResult example :
        JAVA.matcher(Files.readString(Path.of("../docs", page))).results().toList()) {
      Path source = Files.writeString(folder.resolve(example.group(2) + ".java"), example.group(1));
      assertThat(
              ToolProvider.getSystemJavaCompiler()
                  .run(
                      null,
                      null,
                      null,
                      "-proc:none",
                      "-cp",
                      System.getProperty("java.class.path"),
                      source.toString()))
          .isZero();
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
  void linksLeadToFiles() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
      for (Path page :
          Stream.concat(docs, Stream.of(Path.of("../README.md")))
              .filter(file -> file.toString().endsWith(".md"))
              .toList()) {
        assertThat(
                LINK.matcher(Files.readString(page))
                    .results()
                    .map(link -> page.resolveSibling(link.group(1))))
            .allSatisfy(target -> assertThat(target).exists());
      }
    }
  }
}
