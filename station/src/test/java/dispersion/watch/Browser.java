package dispersion.watch;

import dispersion.rig.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. A wait is woken by a change in the page, and never polls. */
final class Browser implements AutoCloseable {
  private static final String AWAIT_TEXT =
      """
      const [selector, text, done] = arguments;
      const check = () => document.querySelector(selector)?.textContent.includes(text) && (done(), true);
      if (!check()) {
        new MutationObserver((changes, observer) => check() && observer.disconnect())
          .observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
      }
      """;

  /** Frames are numbered as they are asked for, so a gap shows that the page has asked for one. */
  private static final String AWAIT_REST =
      """
      const [done] = arguments;
      const check = (before) => {
        const asked = requestAnimationFrame(() => (asked === before + 1 ? done() : check(asked)));
      };
      check(NaN);
      """;

  private static final String FLOOR_TO_WINDOW =
      """
      const canvas = document.getElementById("track");
      const [x, y] = d3.zoomTransform(canvas).apply([arguments[0], -arguments[1]]);
      const { left, top } = canvas.getBoundingClientRect();
      return [Math.round(left + x), Math.round(top + y)];
      """;

  private static final String SCREENSHOTS = System.getProperty("screenshots");

  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Programs.require("chromium", "chromium-browser", "google-chrome").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1280,800",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.require("chromedriver").toFile())
                .build(),
            options);
    driver.manage().timeouts().scriptTimeout(Duration.ofMinutes(1));
  }

  void open(String address) {
    driver.get(address);
  }

  void reload() {
    driver.navigate().refresh();
  }

  void await(String selector, String text) {
    try {
      driver.executeAsyncScript(AWAIT_TEXT, selector, text);
    } catch (RuntimeException e) {
      if (String.valueOf(e.getMessage()).contains("document unloaded")) {
        // The page has gone on to the next run.
        await(selector, text);
        return;
      }
      throw new AssertionError(
          "%s never shows '%s'. The page has: %s %s"
              .formatted(selector, text, evaluate("return document.body.innerText"), errors()),
          e);
    }
  }

  /** Waits for a frame in which the page has asked for no other, so that nothing is gliding. */
  void awaitRest() {
    driver.executeAsyncScript(AWAIT_REST);
  }

  String text(String selector) {
    return (String)
        driver.executeScript("return document.querySelector(arguments[0]).textContent", selector);
  }

  /** Runs a script that returns a string. */
  String evaluate(String script) {
    return String.valueOf(driver.executeScript(script));
  }

  /** What "Save as" writes for a single file. */
  String savedAsSingleFile() {
    return String.valueOf(driver.executeCdpCommand("Page.captureSnapshot", Map.of()).get("data"));
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  /** In the middle of the element. */
  void click(String selector) {
    driver.findElement(By.cssSelector(selector)).click();
  }

  /** Replaces the text of a field, and leaves the field. */
  void type(String selector, String text) {
    driver
        .findElement(By.cssSelector(selector))
        .sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.TAB);
  }

  void choose(String selector, String option) {
    driver.findElement(By.cssSelector(selector)).findElements(By.tagName("option")).stream()
        .filter(each -> each.getText().equals(option))
        .forEach(WebElement::click);
  }

  /** Clicks the floor, at so many metres from the room's corner. */
  void clickFloor(double x, double y) {
    moveOverFloor(new Actions(driver, Duration.ZERO), x, y).click().perform();
  }

  void dragOverFloor(double fromX, double fromY, double toX, double toY) {
    Actions held = moveOverFloor(new Actions(driver, Duration.ZERO), fromX, fromY).clickAndHold();
    moveOverFloor(held, (fromX + toX) / 2, (fromY + toY) / 2);
    moveOverFloor(held, toX, toY).release().perform();
  }

  private Actions moveOverFloor(Actions actions, double x, double y) {
    List<?> pixels = (List<?>) driver.executeScript(FLOOR_TO_WINDOW, x, y);
    return actions.moveToLocation(
        ((Number) pixels.get(0)).intValue(), ((Number) pixels.get(1)).intValue());
  }

  /** Runs a script that passes its result to {@code done}. */
  String evaluateAsync(String script) {
    return String.valueOf(driver.executeAsyncScript("const [done] = arguments;" + script));
  }

  String title() {
    return driver.getTitle();
  }

  /** Gives the page a phone's screen, or else a laptop's. */
  void resize(boolean isPhone) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width",
            isPhone ? 390 : 1280,
            "height",
            isPhone ? 700 : 720,
            "deviceScaleFactor",
            1,
            "mobile",
            false));
    awaitFrames();
  }

  private void awaitFrames() {
    evaluateAsync("requestAnimationFrame(() => requestAnimationFrame(done));");
  }

  /** With -Dscreenshots=FOLDER, saves the page in both themes and at both widths. */
  void photograph(String name) throws IOException {
    if (SCREENSHOTS == null) {
      return;
    }
    for (String theme : List.of("dark", "light")) {
      driver.executeCdpCommand(
          "Emulation.setEmulatedMedia",
          Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", theme))));
      for (boolean isPhone : List.of(true, false)) {
        resize(isPhone);
        screenshot(
            Path.of(
                SCREENSHOTS, "%s-%s-%s.png".formatted(name, theme, isPhone ? "phone" : "laptop")));
      }
    }
  }

  void screenshot(Path file) throws IOException {
    Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
  }

  void press(CharSequence key) {
    new Actions(driver).sendKeys(key).perform();
  }

  void scrubTo(Keys end) {
    driver.findElement(By.id("timeline")).sendKeys(end);
  }

  /** The uncaught exceptions and policy violations since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(
            message -> message.contains("Uncaught") || message.contains("Content Security Policy"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
