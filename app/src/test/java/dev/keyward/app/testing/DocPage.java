package dev.keyward.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Markdown file of the repository, or one section of it. */
public record DocPage(Path file, String text) {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");

    /** A fenced block of code or output. */
    public record Block(String language, String text) {}

    public static DocPage at(String path) {
        Path file = ROOT.resolve(path);
        try {
            return new DocPage(file, Files.readString(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The README, the contributors' page and every page under docs. */
    public static List<DocPage> manual() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of("README.md", "CONTRIBUTING.md"),
                            files.map(Path::toString).filter(name -> name.endsWith(".md")))
                    .map(DocPage::at)
                    .toList();
        }
    }

    /** The first group of every match. */
    public static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /** What stands in backticks. */
    public static List<String> codeIn(String text) {
        return found("`([^`]+)`", text);
    }

    /** From a second-level heading to the next. */
    public DocPage section(String heading) {
        Matcher section = Pattern.compile("(?ms)^## " + Pattern.quote(heading) + "\n(.*?)(?=^## |\\z)")
                .matcher(text);
        assertThat(section.find()).as("%s has a section '%s'", file, heading).isTrue();
        return new DocPage(file, section.group(1));
    }

    public List<Block> blocks() {
        return BLOCK.matcher(text)
                .results()
                .map(block -> new Block(block.group(1), block.group(2)))
                .toList();
    }

    /** The text without its blocks. */
    public String prose() {
        return BLOCK.matcher(text).replaceAll("");
    }

    /** The cells of every table's rows, without the headings. */
    public List<List<String>> rows() {
        return found("(?m)^\\| (.*) \\|$(?!\n\\|---)", prose()).stream()
                .map(row -> List.of(row.split(" \\| ", -1)))
                .toList();
    }
}
