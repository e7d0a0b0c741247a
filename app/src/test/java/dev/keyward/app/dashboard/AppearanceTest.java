package dev.keyward.app.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Every page, filled by {@code keyward demo}, in light, dark and a phone's width. {@code -Dkeyward.screenshots=DIR}
 * keeps a picture of each.
 */
class AppearanceTest extends BrowserTestBase {
    private static final String FAULTS = """
            const shown = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility());
            const faults = shown("input, select, textarea, button, a, summary")
              .filter((e) => !(e.ariaLabel || e.labels?.length || (!e.matches("input, select, textarea") && e.textContent.trim())))
              .map((e) => "no label: " + e.outerHTML);
            for (const e of [document.documentElement, ...shown("dialog .body")]) {
              if (e.scrollWidth > e.clientWidth) faults.push("too wide: " + e.tagName);
            }
            if (shown("h1").length !== 1) faults.push("not one h1");
            const [r] = getComputedStyle(document.body).backgroundColor.match(/\\d+/);
            if (r < 128 !== matchMedia("(prefers-color-scheme: dark)").matches) faults.push("wrong colours");
            return faults;
            """;

    private static final String SERIOUS_FINDINGS = """
            return axe.run({resultTypes: ["violations"], preload: false}).then((found) => found.violations
              .filter((rule) => ["serious", "critical"].includes(rule.impact))
              .flatMap((rule) => rule.nodes.map((node) => rule.id + ": " + node.html.slice(0, 150) + " " + node.failureSummary)));
            """;

    /** Whatever takes a click must take the focus too. */
    private static final String OUT_OF_REACH = """
            return [...(document.querySelector("dialog[open]") ?? document).querySelectorAll("a, button:enabled, input, select, summary, [data-open], [hx-get]:not([data-poll])")]
              .filter((e) => e.checkVisibility() && e.tabIndex < 0).map((e) => e.outerHTML);
            """;

    private final SoftAssertions findings = new SoftAssertions();

    @AfterEach
    void reportFindings() {
        findings.assertAll();
    }

    @Test
    void everyPageFitsAndIsLabelled() throws IOException {
        Demo.report();
        TestSpace radio = node.space("radio");
        Answer key = radio.admin().get("/keys?q=Production");
        String keyPath = "/keys/" + key.at("/items/0/id");
        browser.eventually(
                () -> assertThat(radio.admin().get(keyPath + "/usage").each("/counts/VALID"))
                        .isNotEmpty());

        browser.open(node.adminUrl() + "/");
        inspect("sign-in");
        asRoot(radio, "/keys");
        inspect("keys");
        browser.click("Create key").click("All Read");
        inspect("create");
        browser.type("Owner", "team-7")
                .type("Name", "Mobile app")
                .click("Create key")
                .sees("#secret", "apk_");
        inspect("secret");
        browser.open(url(radio, keyPath)).sees(".legend", "Valid").lists(".chart canvas", "");
        inspect("key");
        browser.click("Revoke");
        inspect("revoke");
        for (String path : List.of("/owners", "/owner?name=northwind", "/file", "/audit", "/webhooks")) {
            browser.open(url(radio, path));
            inspect(path.substring(1).split("\\?", 2)[0]);
        }
        // The guard refuses this address, so the page has a failure to show.
        String webhook = "/webhooks/"
                + radio.admin()
                        .post("/webhooks", "{'url': 'https://localhost:1/hooks/keyward', 'types': ['key.leaked']}")
                        .id();
        browser.open(url(radio, webhook)).click("Send a test").sees("#outcome-title", "The test failed");
        browser.open(url(radio, webhook)).sees("#rows", "not public");
        inspect("webhook");
        browser.click("Edit");
        inspect("edit-webhook");
        browser.open(url(radio, "?range=week"))
                .type("Secret", radio.create("acme", "'preset': 'All Read'").secret());
        browser.type("Path", "/v1/episodes").type("Method", "POST").click("Try").sees("#trial", "Refused");
        inspect("space");
        browser.open(url(radio, "/file")).click("Add route").sees("dialog[open]", "Add a route");
        inspect("route");
        browser.open(node.adminUrl() + "/spaces");
        inspect("spaces");
        browser.open(url(node.newSpace(), "/keys"));
        inspect("first-steps");
        browser.follow("Admin keys").click("Create key").sees("dialog[open]", "Auditor");
        inspect("admin-key");
        browser.open(node.adminUrl() + "/fleet");
        inspect("fleet");
        browser.open(node.adminUrl() + "/reference").click("POST /v1/spaces/{space}/keys Create");
        inspect("reference");
        browser.expectRefusal(404).open(url(radio, "/keys/key_gone"));
        inspect("error");
        browser.open(portalLink(radio, "northwind")).sees("#rows", "Partner feed");
        inspect("portal");
    }

    private void inspect(String page) throws IOException {
        inspect(page + "-phone", 375, "light");
        assertAccessible(page + "-phone");
        inspect(page + "-dark", 1280, "dark");
        assertAccessible(page + "-dark");
        inspect(page + "-light", 1280, "light");
    }

    private void inspect(String name, int width, String colours) throws IOException {
        browser.emulate(width, 800, colours);
        browser.eventually(
                () -> assertThat((List<?>) browser.script(FAULTS)).as(name).isEmpty());
        String directory = System.getProperty("keyward.screenshots");
        if (directory != null) {
            Files.write(Files.createDirectories(Path.of(directory)).resolve(name + ".png"), browser.screenshot());
        }
    }

    private void assertAccessible(String name) throws IOException {
        if (browser.script("return typeof axe").equals("undefined")) {
            try (InputStream axe = getClass().getResourceAsStream("/axe.min.js")) {
                browser.script(new String(axe.readAllBytes(), UTF_8));
            }
        }
        findings.assertThat((List<?>) browser.script(SERIOUS_FINDINGS)).as(name).isEmpty();
        findings.assertThat((List<?>) browser.script(OUT_OF_REACH)).as(name).isEmpty();
    }
}
