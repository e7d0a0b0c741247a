package dev.keyward.dashboard.html;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.answers.Propagation;
import dev.keyward.schemas.answers.VerifierAnswer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** States that a healthy node never shows. */
class TemplatesTest {
    @Test
    void aWriteThatAVerifierHasNotConfirmedSaysWhichAndUntilWhen() {
        Propagation partial = new Propagation(
                false,
                3,
                List.of(
                        new Propagation.Pending("eu-2", "eu", Instant.parse("2031-05-01T10:00:00Z")),
                        new Propagation.Pending("us-1", "us", null)));

        assertThat(new Renderer().html(Response.done("Key disabled.", partial)))
                .contains(
                        "<dialog",
                        "Confirmed by 1 of 3 verifiers",
                        "eu-2</strong> in eu, until <time",
                        "1 May 2031, 10:00:00 UTC</time> at the latest",
                        "us-1</strong> in us, until it catches up")
                .doesNotContain("everywhere");
    }

    @Test
    void theFleetShowsASilentVerifierAndAStaleNode() {
        PageFrame stale = new PageFrame(
                "Fleet",
                "token",
                true,
                new PageFrame.Menu("Root key", "shop", "Shop", false, List.of(), List.of(), List.of()));
        Map<String, List<VerifierAnswer>> regions = Map.of(
                "eu", List.of(new VerifierAnswer("eu-2", "run", "eu", null, 1, "silent", 1_200L, Instant.EPOCH, null)));

        assertThat(new Renderer().html(Response.page("fleet/verifiers", stale).with("regions", regions)))
                .contains(
                        "0 of 1 answering",
                        "Silent",
                        "1,200 records",
                        "keyward verifiers forget",
                        "may lack recent changes");
    }

    /** Such an address would leave the path of {@code --public-url}. */
    @Test
    void noAddressIsWrittenPastUrls() throws IOException {
        Pattern rooted = Pattern.compile("\\b(href|src|action|hx-get|hx-post) ?= ?\"/"
                + "|(goTo|redirect|Urls\\.with|PagedList\\.\\w+|location\\.\\w+|fetch)\\(\\s*[\"`]/|url\\(\"?/");
        try (Stream<Path> files = Files.walk(Path.of("src", "main"))) {
            for (Path source : files.filter(Files::isRegularFile).toList()) {
                assertThat(rooted.matcher(Files.readString(source)).results().map(MatchResult::group))
                        .as("addresses in %s that need Urls.of", source)
                        .isEmpty();
            }
        }
    }

    @Test
    void noTemplateTurnsEscapingOff() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src", "main", "jte"))) {
            for (Path template : files.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(template)).as(template.toString()).doesNotContain("$unsafe");
            }
        }
    }
}
