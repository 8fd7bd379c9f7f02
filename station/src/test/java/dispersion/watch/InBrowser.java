package dispersion.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dispersion.rig.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** Tests of a page in a real browser, served by the real command. */
@Tag("slow")
abstract class InBrowser {
  static Browser browser;

  @TempDir Path folder;
  Child station;

  @BeforeAll
  static void openBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void closeBrowser() {
    Optional.ofNullable(browser).ifPresent(Browser::close);
  }

  @AfterEach
  void thePageThrewNothing() {
    Optional.ofNullable(station).ifPresent(Child::kill);
    assertThat(browser.errors()).isEmpty();
  }

  String watch(String words) throws IOException {
    return open(words + " --watch", "Watch at ");
  }

  /** Runs a command, and opens the address that it prints after those words. */
  String open(String words, String announcement) throws IOException {
    station = Child.dispersion(folder, words);
    String address = station.await(announcement).replace(announcement, "");
    browser.open(address);
    return address;
  }
}
