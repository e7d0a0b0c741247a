package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.keyward.app.testing.TestNode;
import java.io.File;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The one Chromium that the tests share. Controls are found as a person finds them: by their words. */
final class Browser {
    /** The control with these words, in the open dialog if there is one. */
    private static final String FIND = """
            const [selector, words] = arguments;
            const named = (e) => (e.ariaLabel ?? (e.labels?.[0] ?? e).textContent).trim().replace(/\\s+/g, " ");
            const shown = [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(selector)].filter((e) => e.checkVisibility());
            return shown.find((e) => named(e) === words) ?? shown.find((e) => named(e).startsWith(words));
            """;

    private static Browser shared;

    private final ChromeDriver driver;
    private final List<Integer> expectedRefusals = new ArrayList<>();

    private Browser(File chromium, File chromedriver) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium)
                .addArguments(
                        "--headless=new",
                        "--lang=en-US",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        // Chromium's sandbox does not start as root, as in a container. It opens only the tests' own
                        // pages.
                        "--no-sandbox",
                        // It may reach nothing but the servers that the tests start.
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost");
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
        // With both paths given, Selenium looks for nothing and downloads nothing.
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver)
                        .usingAnyFreePort()
                        .build(),
                options);
        Runtime.getRuntime().addShutdownHook(new Thread(driver::quit));
    }

    /** The browser, with no cookies, in a light desktop window. Where there is none, it skips the test. */
    static synchronized Browser fresh() {
        if (shared == null) {
            shared = new Browser(onPath("chromium"), onPath("chromedriver"));
        }
        shared.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
        shared.emulate(1280, 800, "light");
        return shared;
    }

    ChromeDriver driver() {
        return driver;
    }

    void emulate(int width, int height, String colourScheme) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", colourScheme))));
    }

    Browser open(String url) {
        driver.get(url);
        return this;
    }

    /** Opens a page, and signs in on the form that stands in for it. */
    Browser signIn(String url, String credential) {
        if (!URI.create(url).getPath().equals("/")) {
            expectRefusal(401);
        }
        return open(url).type("Admin credential", credential).click("Sign in").sees(".account", "Sign out");
    }

    /** Clicks a button, or else a link. */
    Browser click(String words) {
        eventually(() ->
                find("button, a, summary, [type=checkbox], [type=radio]", words).click());
        return this;
    }

    Browser follow(String words) {
        eventually(() -> find("a", words).click());
        return this;
    }

    Browser type(String label, CharSequence text) {
        eventually(() -> {
            WebElement field = find("input, textarea, select", label);
            if (!field.getTagName().equals("select")) {
                field.clear();
            }
            field.sendKeys(text);
        });
        return this;
    }

    WebElement find(String selector, String words) {
        assertThat(script("return document.readyState === 'complete' && !('busy' in document.body.dataset)"))
                .as("the page is at rest")
                .isEqualTo(true);
        Object found = script(FIND, selector, words);
        assertThat(found)
                .as("'%s' among %s in:%n%s", words, selector, script("return document.body.innerText"))
                .isNotNull();
        return (WebElement) found;
    }

    /** Waits until the page is at rest and the first such element shows all these texts. */
    Browser sees(String selector, String... texts) {
        eventually(() -> assertThat(textAtRest(selector))
                .as("%s at %s", selector, driver.getCurrentUrl())
                .contains(texts));
        return this;
    }

    /** Waits until the elements have exactly these texts. */
    Browser lists(String selector, String... texts) {
        eventually(() -> assertThat(all(selector)).containsExactly(texts));
        return this;
    }

    String text(String selector) {
        return driver.findElement(By.cssSelector(selector)).getText();
    }

    List<String> all(String selector) {
        return ((List<?>) script(
                        "return [...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility()).map((e) => e.textContent.trim())",
                        selector))
                .stream().map(String::valueOf).toList();
    }

    Object script(String code, Object... arguments) {
        return driver.executeScript(code, arguments);
    }

    byte[] screenshot() {
        return driver.getScreenshotAs(OutputType.BYTES);
    }

    /** Chromium logs each answer of 400 or more as an error. A test that causes one says so. */
    Browser expectRefusal(int status) {
        expectedRefusals.add(status);
        return this;
    }

    /** Leaves the page, and fails on anything in the console but the refusals that were expected. */
    void finish() {
        driver.get("about:blank");
        List<String> errors = new ArrayList<>();
        for (LogEntry entry : driver.manage().logs().get(LogType.BROWSER)) {
            Matcher refusal = Pattern.compile("the server responded with a status of (\\d+)")
                    .matcher(entry.getMessage());
            if (entry.getLevel().equals(Level.SEVERE)
                    && !(refusal.find() && expectedRefusals.remove(Integer.valueOf(refusal.group(1))))) {
                errors.add(entry.getMessage());
            }
        }
        expectedRefusals.clear();
        assertThat(errors).as("errors in the browser's console").isEmpty();
    }

    void eventually(ThrowingRunnable step) {
        await().atMost(Duration.ofSeconds(Long.getLong("keyward.browser.patience", TestNode.PATIENCE.toSeconds())))
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(40))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step);
    }

    private String textAtRest(String selector) {
        return String.valueOf(script(
                "return 'busy' in document.body.dataset ? '(busy)' : document.querySelector(arguments[0])?.innerText ?? '(no such element)'",
                selector));
    }

    private static File onPath(String program) {
        Optional<File> found = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(directory -> new File(directory, program))
                .filter(File::canExecute)
                .findFirst();
        if (found.isEmpty()) {
            String message = program
                    + " is not on the path, so the browser tests cannot run. On Debian: apt-get install chromium chromium-driver";
            assertThat(System.getenv("CI")).withFailMessage(message).isNotEqualTo("true");
            System.err.println(message);
            assumeTrue(false, message);
        }
        return found.orElseThrow();
    }
}
