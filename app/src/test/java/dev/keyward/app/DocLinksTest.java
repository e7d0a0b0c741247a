package dev.keyward.app;

import static dev.keyward.app.testing.DocPage.ROOT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.DocPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever points into the manual, or out of it, finds its target. */
class DocLinksTest {
    private static final Set<String> NOT_SOURCES = Set.of("target", "node_modules", "keyward-data");

    @Test
    void everyRelativeLinkAndAnchorResolves() throws IOException {
        assertThat(DocPage.manual())
                .allSatisfy(page -> assertThat(linksOf(page))
                        .as("the broken links of %s", page.file())
                        .filteredOn(link -> !resolves(page.file(), link))
                        .isEmpty());
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        DocPage readme = DocPage.at("README.md");
        assertThat(DocPage.manual().stream().map(DocPage::file).filter(file -> !file.equals(readme.file())))
                .isSubsetOf(linksOf(readme).stream().map(ROOT::resolve).toList());
    }

    @Test
    void everyPageThatASourceNamesExists() throws IOException {
        List<String> named = new ArrayList<>();
        for (Path file : sourcesUnder(ROOT)) {
            // Some are not text, and this charset reads any bytes.
            String text = Files.readString(file, ISO_8859_1);
            named.addAll(
                    DocPage.found("(?:(?<![\\w/])|(?<=\\.\\./))(docs/[\\w/-]+\\.(?:md|svg|png)(?:#[\\w-]+)?)", text));
        }
        assertThat(named)
                .isNotEmpty()
                .filteredOn(path -> !resolves(ROOT.resolve("README.md"), path))
                .isEmpty();
    }

    private static List<String> linksOf(DocPage page) {
        return DocPage.found("]\\((?!https?:)([^)]+)\\)", page.prose());
    }

    private static boolean resolves(Path from, String link) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? from : from.resolveSibling(parts[0]);
        return Files.exists(target) && (parts.length == 1 || anchorsOf(target).contains(parts[1]));
    }

    /** As GitHub makes them from headings. */
    private static List<String> anchorsOf(Path page) {
        return DocPage.found("(?m)^#+ (.*)", DocPage.at(page.toString()).prose()).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<Path> sourcesUnder(Path folder) throws IOException {
        List<Path> sources = new ArrayList<>();
        try (Stream<Path> entries = Files.list(folder)) {
            for (Path entry : entries.toList()) {
                String name = entry.getFileName().toString();
                if (Files.isRegularFile(entry)) {
                    sources.add(entry);
                } else if (Files.isDirectory(entry) && !name.startsWith(".") && !NOT_SOURCES.contains(name)) {
                    sources.addAll(sourcesUnder(entry));
                }
            }
        }
        return sources;
    }
}
