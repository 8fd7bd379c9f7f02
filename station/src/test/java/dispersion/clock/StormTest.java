package dispersion.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.File;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A fault may delay the result, and never changes it. */
class StormTest {
  @TempDir Path folder;

  @Test
  void everySeedGivesTheRunWithoutFaults() {
    Long one = Long.getLong("seed");
    LongStream seeds =
        one != null ? LongStream.of(one) : LongStream.rangeClosed(1, Long.getLong("seeds", 1_000));

    assertThatCode(() -> seeds.parallel().forEach(seed -> Storm.play(seed, false)))
        .doesNotThrowAnyException();
  }

  /** The flaw must pass on a network without faults, and fail in a storm. */
  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void theStormsCatchAFlaw(Mutation mutation) throws Exception {
    mutation.mutant().make().saveIn(folder.toFile());
    List<URL> urls = new ArrayList<>(List.of(folder.toUri().toURL()));
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }

    try (URLClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Method play =
          loader.loadClass(Storm.class.getName()).getMethod("play", long.class, boolean.class);
      BiFunction<Long, Boolean, Throwable> failure =
          (seed, calm) -> catchThrowable(() -> play.invoke(null, seed, calm));
      long seed =
          LongStream.rangeClosed(1, 1_000)
              .filter(each -> failure.apply(each, false) != null)
              .findFirst()
              .orElseThrow();

      assertThat(failure.apply(seed, true)).isNull();
      assertThat(failure.apply(seed, false).getCause())
          .hasMessageStartingWith("Seed " + seed)
          .hasMessage(failure.apply(seed, false).getCause().getMessage());
    }
  }
}
