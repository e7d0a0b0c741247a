package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.TestNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceCommandsTest {
    private final Shell shell = Shell.inNewSpace();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"assistant", "audio", "links", "media", "radio", "research"})
    void whatGetPrintsCanBeAppliedAndChangesNothing(String example) {
        Shell in = new Shell(TestNode.shared().example(example));
        for (String get : List.of("spaces get", "spaces get --json")) {
            assertThat(in.piping(in.text(get), "spaces apply -").succeeded().out())
                    .contains(in.space().id());
        }
        assertThat(in.space().eventTypes("")).containsExactly("space.configured");
    }

    @Test
    void getPrintsADecimalAsItWasWritten() {
        Shell in = new Shell(TestNode.shared()
                .newSpace("keyPrefix: a_\nerrors: [{codes: [REVOKED], status: 401, body: {version: 1.10}}]"));
        String file = in.text("spaces get");

        assertThat(file).contains("version: 1.10");
        in.piping(file, "spaces apply -").succeeded();
        assertThat(in.space().eventTypes("")).containsExactly("space.configured");
    }

    @Test
    void theFilesIdNamesTheSpaceUnlessATypedFlagDisagrees() throws IOException {
        String id = shell.space().id() + "-other";
        Path file = Files.writeString(folder.resolve("space.yaml"), "presets: {id: [a]}\nkeyPrefix: x_\nid: " + id);
        assertThat(shell.text("spaces apply", file.toString())).startsWith("Applied the space " + id + ".");
        assertThat(shell.text("spaces list")).containsPattern(id + " +- +x_ +true +any");
        assertThat(shell.run(
                                "spaces apply",
                                file.toString(),
                                "--space=" + shell.space().id())
                        .failedWith(1))
                .contains("space.yaml:3:");
        assertThat(shell.json("spaces get").get("keyPrefix").asText()).isEqualTo("kw_");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            keyPrefix: a_~keys:~  maxPerOwner: many   | 3 | maxPerOwner
            # A comment~keyPrefix: a_~~wildcard: true | 4 | wildcard
            keyPrefix: a_~keys:~\tmaxPerOwner: 1      | 3 | YAML
            {~\t"keyPrefix": "a_",~\t"enabled": 1~}   | 3 | enabled
            """)
    void aMistakeIsShownWithItsLine(String lines, int line, String word) throws IOException {
        Path file = Files.writeString(folder.resolve("space"), lines.replace("~", "\r\n"));
        assertThat(shell.run("spaces apply", file.toString()).failedWith(1))
                .contains(file + ":", word)
                .containsPattern("(:|line )" + line + "[:,] ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedOnWindowsMeansTheSame(String charset) throws IOException {
        Path file = Files.writeString(
                folder.resolve("space.yaml"), "\uFEFFname: Café\r\nkeyPrefix: a_\r\n", Charset.forName(charset));
        assertThat(shell.json("spaces apply", file.toString()).get("name").asText())
                .isEqualTo("Café");
    }

    @Test
    void aFileThatCannotBeReadSaysWhy() throws IOException {
        Path file = Files.writeString(
                folder.resolve("space.yaml"), "keyPrefix: a_\nname: Café\n", Charset.forName("windows-1252"));
        assertThat(shell.run("spaces apply", file.toString()).failedWith(1)).contains("space.yaml:2:", "UTF-8");
        Path json = Files.writeString(folder.resolve("space.JSON"), "// A comment\n{}");
        assertThat(shell.run("spaces apply", json.toString()).failedWith(1)).contains("not valid JSON");
        assertThat(shell.run("spaces apply", file + ".gone").failedWith(1)).contains("does not exist");
        assertThat(shell.run("spaces apply", folder.toString()).failedWith(1)).contains("Cannot read");
    }

    @Test
    void theAdminKeyComesFromItsVariableOrElseTheDataDir() throws IOException {
        Map<String, String> variables = shell.variables();
        variables.put("KEYWARD_DATA_DIR", folder.toString());
        variables.remove("KEYWARD_ADMIN_KEY");
        assertThat(Run.of(variables, "spaces", "get").failedWith(1)).contains("KEYWARD_ADMIN_KEY", "root-key");
        Path file = Files.writeString(folder.resolve("root-key"), "another-servers-key");
        assertThat(Run.of(variables, "spaces", "get").failedWith(1))
                .contains("UNAUTHORIZED", "sent the one in " + file)
                .doesNotContain("another-servers-key");
        Files.writeString(file, TestNode.ROOT_KEY + "\r\n");
        Run.of(variables, "spaces", "get").succeeded();
        variables.put("KEYWARD_ADMIN_KEY", "wrong");
        assertThat(Run.of(variables, "spaces", "get").failedWith(1))
                .contains("UNAUTHORIZED", "sent the one in KEYWARD_ADMIN_KEY");
    }

    @Test
    void theFleetIsListedAndOnlyItsMembersCanBeForgotten() {
        String id = shell.json("verifiers").at("/items/0/id").asText();
        assertThat(shell.text("verifiers list")).containsPattern(id + " +local ");
        assertThat(shell.run("verifiers forget nobody").failedWith(1)).contains("NOT_FOUND");
    }
}
