package dev.keyward.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.Run;
import dev.keyward.app.testing.TestSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Aliases and warnings, on their way from a file through the command and the API. */
class SpaceFilesTest {
    private final Shell shell = Shell.inNewSpace();
    private final TestSpace space = shell.space();

    @Test
    void aFileSharesValuesAndEvenItsId() {
        String id = space.id() + "-shared";
        shell.piping("""
                name: &name %s
                id: *name
                keyPrefix: kw_
                defaultScopes: &reading [read, list]
                gateway:
                  routes:
                    - &route {methods: [GET], path: /a, scopes: *reading}
                    - {<<: *route, path: /b}
                """.formatted(id), "spaces apply -").succeeded();

        assertThat(space.node().space(id).admin().get("").at("/gateway/routes/1"))
                .contains("[\"GET\"]", "\"/b\"", "[\"read\",\"list\"]");
    }

    @Test
    void aMistakeInASharedValueHasItsLine() {
        String file = "keyPrefix: kw_\nscopes: [{name: read}]\npresets: {All: &all [raed]}\ndefaultScopes: *all";
        assertThat(shell.piping(file, "spaces apply -").failedWith(1)).contains("standard input:3", "raed");
    }

    @Test
    void aFieldNamedLikeAMergeSurvivesGetAndApply() {
        space.admin()
                .put("", "{'keyPrefix': 'kw_', 'presets': {'<<': ['read']}}")
                .expect(200);
        shell.piping(shell.text("spaces get", space.id()), "spaces apply -").succeeded();
        assertThat(space.eventTypes("")).hasSize(2);
    }

    @Test
    void warningsAreShownAndTheAnswerIsAFileAgain() {
        Run applied = shell.piping(
                        "keyPrefix: kw_\ngateway: {routes: [{path: /*}, {path: /admin}]}", "spaces apply - --json")
                .succeeded();

        assertThat(applied.err())
                .contains("Warning: 'gateway.routes[1]' (/admin) is never reached")
                .hasLineCount(1);
        assertThat(space.admin()
                        .send("PUT", "", applied.out())
                        .expect(200)
                        .json()
                        .get("warnings"))
                .isEqualTo(applied.json().get("warnings"))
                .hasSize(1);
        assertThat(space.admin().get("").json().has("warnings")).isFalse();
        assertThat(space.eventTypes("")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"assistant", "audio", "links", "media", "radio", "research"})
    void noExampleHasAWarning(String name) {
        TestSpace example = space.node().example(name);
        assertThat(example.admin()
                        .send("PUT", "", example.admin().get("").text())
                        .at("/warnings"))
                .isEqualTo("[]");
    }
}
