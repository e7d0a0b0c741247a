package dev.keyward.app.importing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.app.Run;
import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.keys.Secret;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The command against a real server. */
class ImportTest {
    private static final Path ROOT = Path.of("..");

    private final TestSpace space = TestNode.shared().newSpace();

    @Test
    void importsThePlainSample() throws IOException {
        assertThat(run("", sample("keys.csv")).succeeded().out())
                .contains("3 imported, 0 unchanged, 0 failed.", "Confirmed");

        assertThat(space.verify("sample-plain-secret-0001", "builds:write")).isEqualTo("VALID");
        assertThat(space.verify("sample-plain-secret-0002", "builds:write")).isEqualTo("INSUFFICIENT_SCOPE");
        assertThat(space.verify("sample-plain-secret-0003")).isEqualTo("DISABLED");
        assertThat(fields("sample-plain-secret-0001", "owner", "description", "createdAt", "expiresAt"))
                .containsExactly("team-7", "Builds, nightly", "2024-03-15T09:30:00Z", "2099-05-21T23:59:59.999Z");
    }

    @Test
    void importsFromUnkey() throws IOException {
        assertThat(recipe("unkey.tsv").out()).contains("3 imported", "1 skipped");

        assertThat(fields(
                        "sample_unkey_secret_0001", "owner", "prefix", "meta", "expiresAt", "createdAt", "lastUsedAt"))
                .containsExactly(
                        "team-7",
                        "sample_unke",
                        "{\"plan\":\"pro\"}",
                        "2099-05-01T10:00:00Z",
                        "2024-03-15T09:30:00Z",
                        "2025-01-01T12:00:00Z");
        assertThat(IntStream.rangeClosed(1, 4).mapToObj(i -> space.verify("sample_unkey_secret_000" + i)))
                .containsExactly("VALID", "DISABLED", "EXPIRED", "UNKNOWN_KEY");
    }

    @Test
    void importsFromBetterAuthAndItsDigestsAreNoKeys() throws IOException {
        assertThat(run("", sample("better-auth.csv"), "--owner=o").err())
                .contains("Line 2", "Line 3", "--column sha256=key");
        assertThat(recipe("better-auth.csv").out()).contains("2 imported");

        String secret = "sample_better_auth_secret_0001";
        assertThat(fields(secret, "owner", "prefix", "meta", "lastUsedAt"))
                .containsExactly("user-17", "sample", "{\"plan\":\"pro\"}", "2025-01-01T12:00:00Z");
        assertThat(space.verify(secret, "files:read", "files:write")).isEqualTo("VALID");
        assertThat(space.verify("sample_better_auth_secret_0002")).isEqualTo("DISABLED");
        assertThat(space.verify(Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(Secret.of(secret).digest().toBytes())))
                .isEqualTo("UNKNOWN_KEY");
    }

    @Test
    void importsFromKong() throws IOException {
        assertThat(recipe("kong.json").out()).contains("2 imported");

        assertThat(space.verify("sample-kong-secret-0002")).isEqualTo("VALID");
        assertThat(fields("sample-kong-secret-0001", "owner", "createdAt"))
                .containsExactly("00000000-0000-4000-8000-0000000000c1", "2024-03-15T09:30:00Z");
    }

    @Test
    void importsTheAnswerOfAws() throws IOException {
        assertThat(recipe("aws.json").out()).contains("2 imported");

        assertThat(space.verify("sampleAwsSecret000000000000000002")).isEqualTo("DISABLED");
        assertThat(fields("sampleAwsSecret000000000000000001", "createdAt")).containsExactly("2024-03-15T09:30:00Z");
    }

    @Test
    void importsFromAws() throws IOException {
        assertThat(recipe("aws.csv").err())
                .contains("ignored: UsagePlanIds", "On line 4, a name was cut to 100 characters");

        assertThat(IntStream.rangeClosed(1, 3).mapToObj(i -> space.verify("sampleAwsSecret00000000000000000" + i)))
                .containsExactly("VALID", "DISABLED", "VALID");
        assertThat(fields("sampleAwsSecret000000000000000003", "name").get(0)).hasSize(100);
    }

    @Test
    void aDryRunForeseesBadRowsWhichStopNoOtherAndASecondRunFinishesTheJob() {
        String file = """
                owner,key,allowedIps,expiresAt
                a,secret-of-row-0001,,
                b,secret-of-row-0002,10.0.0.0/99,
                c,secret-of-row-0003,,01/02/2099
                d,secret-of-row-0004,,2020-01-01
                e,secret-of-row-0001,,
                f,secret-of-row-0006,,
                """;
        Run dry = run(file, "--dry-run", "--json");
        assertThat(space.eventTypes("")).containsExactly("space.configured");

        for (Run run : List.of(dry, run(file, "--json"))) {
            assertThat(run.exitCode()).isOne();
            assertThat(run.json().path("imported").asInt()).isEqualTo(2);
            assertThat(run.json().findValuesAsText("line")).containsExactly("3", "4", "5", "6");
            assertThat(run.out())
                    .contains("allowedIps", "--date-order", "in the past", "another owner")
                    .doesNotContain("secret-of");
        }

        String repaired = file.replace("/99", "/8")
                .replace("2020", "2099")
                .replace("e,secret-of-row-0001", "e,secret-of-row-0005");
        assertThat(run(repaired, "--date-order=dmy").succeeded().out()).contains("4 imported, 2 unchanged, 0 failed.");
        assertThat(run(repaired, "--date-order=dmy").succeeded().out()).contains("0 imported, 6 unchanged, 0 failed.");
        assertThat(space.eventTypes("?type=key.imported")).hasSize(6);
    }

    @Test
    void eachSecretGoesToOneKeyWhenImportsRace() {
        String file = IntStream.range(0, 200)
                .mapToObj(i -> "secret-of-the-race-" + i)
                .collect(Collectors.joining("\n", "key\n", ""));
        ExecutorService threads = Executors.newCachedThreadPool();
        List<CompletableFuture<JsonNode>> racing = Stream.of("a", "b", "c", "a")
                .map(owner -> CompletableFuture.supplyAsync(
                        () -> run(file, "--owner", owner, "--batch-size=25", "--json")
                                .json(),
                        threads))
                .toList();
        List<JsonNode> results = racing.stream().map(CompletableFuture::join).toList();
        threads.shutdown();

        assertThat(results.stream()
                        .mapToInt(result -> result.path("imported").asInt())
                        .sum())
                .isEqualTo(200);
        assertThat(results)
                .allMatch(result -> result.path("complete").asBoolean())
                .flatMap(result -> result.findValuesAsText("code"))
                .containsOnly("CONFLICT");
        assertThat(space.admin().get("/keys?limit=500").each("/id")).hasSize(200);
    }

    @Test
    void aSecretThatWasRevokedOrReplacedNeverComesBack() {
        run("owner,key\na,revoked-by-itself-01\na,rotated-away-secret-02\nb,revoked-with-owner-03")
                .succeeded();
        Answer generated = space.create("a");
        space.admin().delete("/keys/" + generated.id()).expect(200);
        space.admin()
                .delete("/keys/" + fields("revoked-by-itself-01", "id").get(0))
                .expect(200);
        space.admin()
                .post("/keys/" + fields("rotated-away-secret-02", "id").get(0) + "/rotate", "{}")
                .expect(200);
        space.admin().post("/owners/b/revoke-keys", "{}").expect(200);
        List<String> secrets =
                List.of("revoked-by-itself-01", "rotated-away-secret-02", "revoked-with-owner-03", generated.secret());

        for (String owner : List.of("a", "b", "c")) {
            Run again = run("key\n" + String.join("\n", secrets), "--owner", owner);
            assertThat(again.out()).contains("0 imported, 0 unchanged, 4 failed.");
        }
        assertThat(secrets).map(space::verify).containsOnly("REVOKED");
    }

    @Test
    void theSpacesScopesApplyAndItsCapsDoNot() {
        TestSpace strict = TestNode.shared()
                .newSpace("keyPrefix: kw_\nscopes: [{name: read}]\nkeys: {maxPerOwner: 1, maxCreatedPerHour: 1}");
        Run run = run(
                strict,
                "key,scopes\nsecret-of-row-0001,\nsecret-of-row-0002,\nsecret-of-row-0003,write",
                "--owner=a",
                "--scopes=read");

        assertThat(run.out()).contains("2 imported");
        assertThat(run.failedWith(1)).contains("Line 4", "scopes");
    }

    /** Runs the command that the docs give for a sample. */
    private Run recipe(String sample) throws IOException {
        return new Importing(space).recipe(sample, Path.of(sample(sample))).succeeded();
    }

    private static String sample(String name) {
        return ROOT.resolve("examples/import").resolve(name).toString();
    }

    private List<String> fields(String secret, String... names) {
        return new Importing(space).fields(secret, names);
    }

    private Run run(String input, String... arguments) {
        return run(space, input, arguments);
    }

    private static Run run(TestSpace space, String input, String... arguments) {
        return new Importing(space).run(input, arguments);
    }
}
