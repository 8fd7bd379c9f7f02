package dispersion.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The links of the checkout. {@code .ci/archive} checks those of the archive and the packages. */
class ManualLinksTest {
  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    assertThat(Checkout.pages()).hasSizeGreaterThan(1);
    assertThat(Links.dead(Checkout.TOP, Checkout.pages())).isEmpty();
  }

  @Test
  void eachKindOfDeadLinkIsFound(@TempDir Path folder) throws IOException {
    Path top = Files.createDirectory(folder.resolve("top"));
    Files.writeString(folder.resolve("outside.md"), "");
    Files.writeString(
        top.resolve("b.md"),
        """
        ## 2. The log's `format`
        ## Twice
        ## Twice
        ```sh
        # comment
        ```
        """);
    Files.writeString(
        top.resolve("a.md"),
        """
        # Here
        [good](b.md#2-the-logs-format) [good](b.md#twice-1) [good](#here) [far](https://example.org)
        [bad](c.md) [bad](b.md#comment) [bad](#twice) ![bad](gone.png) [bad](../outside.md)
        """);

    assertThat(Links.dead(top, Links.pagesUnder(top)))
        .containsExactly(
            "a.md: c.md",
            "a.md: b.md#comment",
            "a.md: #twice",
            "a.md: gone.png",
            "a.md: ../outside.md");
  }
}
