package dev.pobga.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.pobga.spec.internal.json.Json;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium from the PATH. Nothing is downloaded; without it the test is skipped. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser() {
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.WARNING);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=1100,900");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver"))
                .usingAnyFreePort()
                .build(),
            options);
  }

  private static File onPath(String... names) {
    return Stream.of(names)
        .flatMap(
            name ->
                Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                    .map(folder -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseGet(() -> abort("skipped: " + names[0] + " is not on the PATH"));
  }

  /** Loads a page, forgetting what earlier ones logged. */
  void open(URI page) {
    driver.get("about:blank");
    problems();
    requests();
    driver.get(page.toString());
  }

  /** The console's errors and warnings since the last call. */
  List<String> problems() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /** The addresses asked for since the last call, the page's own among them. */
  List<String> requests() {
    return driver.manage().logs().get(LogType.PERFORMANCE).getAll().stream()
        .map(entry -> Json.read(entry.getMessage().getBytes(UTF_8)).object("message"))
        .filter(message -> message.text("method").equals("Network.requestWillBeSent"))
        .map(message -> message.object("params").object("request").text("url"))
        .filter(url -> !url.startsWith("data:"))
        .toList();
  }

  /** The visible text of each element that matches. */
  List<String> texts(String selector) {
    return whileReplaced(
        () ->
            driver.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList());
  }

  /** Tries again if the page replaces an element between its finding and its use. */
  private static <T> T whileReplaced(Callable<T> use) {
    return await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .pollInSameThread()
        .ignoreException(StaleElementReferenceException.class)
        .until(use, result -> true);
  }

  /** What a script returns in the page. */
  @Nullable Object run(String script) {
    return driver.executeScript(script);
  }

  /** Types into the field that matches. */
  void type(String selector, String keys) {
    whileReplaced(
        () -> {
          driver.findElement(By.cssSelector(selector)).sendKeys(keys);
          return keys;
        });
  }

  /** Presses Enter on the control that matches, as someone without a mouse does. */
  void press(String selector) {
    type(selector, Keys.ENTER.toString());
  }

  /** Makes the page so many pixels wide, or with 0 as wide as the window. */
  void setWidth(int pixels) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", pixels, "height", 0, "deviceScaleFactor", 0, "mobile", false));
  }

  void downloadTo(Path directory) {
    driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", directory.toString()));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
