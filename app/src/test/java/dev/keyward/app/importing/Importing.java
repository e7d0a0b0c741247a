package dev.keyward.app.importing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs the command for a space of a real server. */
record Importing(TestSpace space) {
    static final Path FILES = Path.of("src/test/resources/imports");

    Run run(String input, String... arguments) {
        return Run.of(
                Map.of(
                        "KEYWARD_URL",
                        space.node().adminUrl().toString(),
                        "KEYWARD_ADMIN_KEY",
                        TestNode.ROOT_KEY,
                        "KEYWARD_SPACE",
                        space.id()),
                input.getBytes(UTF_8),
                Stream.concat(Stream.of("import"), Stream.of(arguments)).toArray(String[]::new));
    }

    /** Imports a file with the flags that the docs give for the sample of that name. */
    Run recipe(String sample, Path file) throws IOException {
        String flags = documented("^keyward import " + Pattern.quote(sample) + " ((?:\\\\\n|.)*)$");
        return run("", (file + " " + flags.replace("\\\n", "")).split("\\s+"));
    }

    List<String> fields(String secret, String... names) {
        Answer key =
                space.admin().post("/keys/lookup", "{'key': '" + secret + "'}").expect(200);
        return Stream.of(names).map(name -> key.at("/" + name)).toList();
    }

    String verifyFrom(String address, String secret) {
        return space.check()
                .post("/verify", "{'key': '" + secret + "', 'ip': '" + address + "'}")
                .expect(200)
                .at("/code");
    }

    /** What a run that failed has said. */
    static String failures(Run run) {
        assertThat(run.exitCode()).as(run.out() + run.err()).isOne();
        return run.err();
    }

    /** The first group of a pattern in the manual. */
    static String documented(String pattern) throws IOException {
        Matcher found = Pattern.compile(pattern, Pattern.MULTILINE)
                .matcher(Files.readString(Path.of("../docs/guides/import.md")));
        assertThat(found.find()).as(pattern).isTrue();
        return found.group(1);
    }
}
