package dev.loupe.cli;

import dev.loupe.testkit.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium, through the driver at {@code LOUPE_CHROMEDRIVER} or one from the PATH. */
public final class Browser implements AutoCloseable {
    private final Optional<ChromeDriverService> service;
    private final RemoteWebDriver driver;

    public Browser() throws IOException {
        String address = System.getenv("LOUPE_CHROMEDRIVER");
        service = address == null ? Optional.of(startDriver()) : Optional.empty();
        ChromeOptions options = new ChromeOptions()
                .addArguments(
                        "--headless",
                        "--window-size=1440,1100",
                        "--enable-unsafe-swiftshader",
                        "--disable-quic",
                        "--no-first-run")
                .addArguments(
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
        driver = new RemoteWebDriver(
                address == null ? service.get().getUrl() : URI.create(address).toURL(), options, false);
        driver.manage().timeouts().scriptTimeout(Duration.ofMinutes(2));
    }

    private static ChromeDriverService startDriver() throws IOException {
        Optional<File> program = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, "chromedriver"))
                .filter(File::canExecute)
                .findFirst();
        if (program.isEmpty()) {
            Prerequisites.lacking("chromedriver is not on the PATH", "CI");
        }
        ChromeDriverService started = new ChromeDriverService.Builder()
                .usingDriverExecutable(program.orElseThrow())
                .usingAnyFreePort()
                .build();
        started.start();
        return started;
    }

    public void open(Object address) {
        driver.get(address.toString());
    }

    public WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** The value of an expression, once the page has been drawn. */
    public Object evaluate(String expression) {
        return driver.executeScript(
                "return new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))).then(() => "
                        + expression + ")");
    }

    /** At the pixel of an element that an expression gives as x and y. */
    public void clickAt(String selector, String pixel) {
        List<?> at = (List<?>) evaluate(pixel);
        WebElement element = find(selector);
        new Actions(driver)
                .moveToElement(
                        element,
                        ((Number) at.get(0)).intValue() - element.getSize().width / 2,
                        ((Number) at.get(1)).intValue() - element.getSize().height / 2)
                .click()
                .perform();
    }

    public void await(String condition) {
        driver.executeScript("return new Promise((met) => setInterval(() => (" + condition + ") && met(), 50))");
    }

    /** How many of a canvas's pixels are brighter than the background. */
    public long litPixels(String selector) {
        return (Long)
                evaluate(
                        "{ const seen = document.querySelector('" + selector
                                + "'), copy = new OffscreenCanvas(seen.width, seen.height).getContext('2d');"
                                + " copy.drawImage(seen, 0, 0);"
                                + " return copy.getImageData(0, 0, seen.width, seen.height).data.filter((value, i) => i % 4 === 1 && value > 70).length; }");
    }

    public List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .filter(entry -> entry.getLevel().equals(java.util.logging.Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    /** Kept beside the install, for a person to look at. */
    public void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Invocation.HOME.resolveSibling("screenshots"))
                        .resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
        service.ifPresent(ChromeDriverService::stop);
    }
}
