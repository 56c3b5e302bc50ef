package org.soundtoll.acceptance;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Debian's Chromium, headless, and unable to reach anything but loopback. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser() {
    Needs.tools("chromium", "chromedriver");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary("/usr/bin/chromium")
            .addArguments(
                "--headless",
                "--no-sandbox",
                "--no-proxy-server",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1360,1000");
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, Level.WARNING.getName()));
    // With the driver named, Selenium neither looks for one to download nor reports its use.
    File executable = new File("/usr/bin/chromedriver");
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(executable).build(), options);
    driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(30));
  }

  /** A small phone without JavaScript, or else the desktop. */
  void bePhone(boolean phone) {
    driver.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", phone));
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width", phone ? 320 : 1360, "height", 900, "deviceScaleFactor", 1, "mobile", phone));
  }

  void open(String url) {
    driver.get(url);
  }

  /** Waits until there is one. */
  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Waits for an element of that kind whose text holds the words. */
  WebElement find(String tag, String words) {
    return driver.findElement(By.xpath("//%s[contains(., '%s')]".formatted(tag, words)));
  }

  Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  /** Script errors, blocked content and failed requests since the last call. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /** Into {@code acceptance/target/screenshots}, for a person to look at. */
  void screenshot(String name) throws Exception {
    Path folder = Files.createDirectories(Run.ROOT.resolve("acceptance/target/screenshots"));
    Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
