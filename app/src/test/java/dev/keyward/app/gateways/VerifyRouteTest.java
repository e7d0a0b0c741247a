package dev.keyward.app.gateways;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.read.ListAppender;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class VerifyRouteTest {
    private static GuardedApi space;
    private static GuardedApi.Key key;

    @BeforeAll
    static void createKey() {
        space = GuardedApi.of("keyPrefix: vf_");
        key = space.key("Дима", "'scopes': ['a', 'b'], 'meta': {'price': 1.10}, 'expiresAt': '2099-01-01T00:00:00Z'");
    }

    private final ListAppender<ILoggingEvent> log = new ListAppender<>();

    @BeforeEach
    void listenToTheLog() {
        log.list = new CopyOnWriteArrayList<>();
        log.start();
        rootLogger().addAppender(log);
    }

    @AfterEach
    void noPartOfTheKeyWasLogged() {
        rootLogger().detachAppender(log);
        assertThat(log.list)
                .noneMatch(
                        event -> (event.getFormattedMessage() + ThrowableProxyUtil.asString(event.getThrowableProxy()))
                                .contains(key.secret().substring(10, 30)));
    }

    @Test
    void aValidKeyIsDescribedAndARefusedOneOnlyNamed() {
        assertThat(space.verify(key.secret(), "'scopes': ['a', 'b']").body()).isEqualTo("""
                {"valid":true,"code":"VALID","keyId":"%s","owner":"Дима","name":"test","scopes":["a","b"],\
                "meta":{"price":1.10},"expiresAt":"2099-01-01T00:00:00Z"}""".formatted(key.id()));
        assertThat(space.verify(key.secret(), "'scopes': ['c', 'a', 'd', 'c']").body())
                .isEqualTo("""
                {"valid":false,"code":"INSUFFICIENT_SCOPE","status":403,\
                "message":"The API key lacks the scope 'c'. Use a key that has it.","missingScopes":["c","d"],\
                "keyId":"%s","owner":"Дима"}""".formatted(key.id()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\\n", "\\r\\n", " ", "\\t\\n\\n"})
    void aKeyReadFromAFileIsValid(String ending) {
        assertThat(space.verify(key.secret() + ending, "").text("code")).isEqualTo("VALID");
    }

    @Test
    void aKeyWithOneCharacterChangedIsUnknownAndNeverRepeated() {
        String message = space.ask(
                        GuardedApi.GATEWAY_ROUTES.get(0), Request.get("/").bearer("unknown"))
                .json()
                .at("/error/message")
                .asText();
        for (int i = 0; i < key.secret().length(); i++) {
            StringBuilder changed = new StringBuilder(key.secret());
            changed.setCharAt(i, changed.charAt(i) == 'a' ? 'b' : 'a');
            Response gateway = space.ask(
                    GuardedApi.GATEWAY_ROUTES.get(i % 3), Request.get("/").bearer(changed.toString()));

            assertThat(space.verify(changed.toString(), "").body())
                    .isEqualTo("{\"valid\":false,\"code\":\"UNKNOWN_KEY\",\"status\":401,\"message\":\"" + message
                            + "\"}");
            assertThat(gateway.expect(401).toString())
                    .contains("UNKNOWN_KEY")
                    .doesNotContain(changed.substring(10, 30));
        }
        assertThat(space.verify(key.secret().toUpperCase(Locale.ROOT), "").text("code"))
                .isEqualTo("UNKNOWN_KEY");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{'key': null}", "{'key': ''}"})
    void noKeyIsAnAnswerAndNoFault(String body) {
        Response response = space.check(Request.post("/verify", body)).expect(200);

        assertThat(response.text("code") + " " + response.text("status")).isEqualTo("MISSING_KEY 401");
    }

    @Test
    void aRefusalHasTheSpacesOwnStatusAndMessageAndTellsWhenToRetry() {
        GuardedApi own = GuardedApi.of("""
                keyPrefix: vf_
                limits: {perKey: [{limit: 1, windowSeconds: 86400}]}
                errors:
                  - {codes: [INSUFFICIENT_SCOPE], status: 404, body: {fault: {message: "No {scope}"}}}
                  - {codes: [UNKNOWN_KEY], status: 403, body: [1]}
                """);
        String secret = own.key("ada", "").secret();

        Response lacking = own.verify(secret, "'scopes': ['x']");
        Response unknown = own.verify("guess", "");
        Response limited = own.verify(secret, "'cost': 2");

        assertThat(lacking.text("status") + " " + lacking.text("message")).isEqualTo("404 No x");
        assertThat(lacking.text("retryAfterSeconds")).isNull();
        assertThat(unknown.text("status") + " " + unknown.text("message")).startsWith("403 The API key is not known");
        assertThat(limited.text("status")).isEqualTo("429");
        assertThat(limited.json().get("retryAfterSeconds").asLong()).isBetween(1L, 86_400L);
    }

    @Test
    void aKeyOfAnotherSpaceIsUnknown() {
        assertThat(GuardedApi.of("keyPrefix: vf_").verify(key.secret(), "").text("code"))
                .isEqualTo("UNKNOWN_KEY");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'key': 7}                          | key
            {'key': ['K']}                      | key
            {'key': 'KKKKKKKKKK'}               | key
            {'key': 'K', 'scope': 'a'}          | scope
            {'key': 'K', 'scopes': 'a'}         | scopes
            {'key': 'K', 'scopes': ['a', 1]}    | scopes[1]
            {'key': 'K', 'ip': 'localhost'}     | ip
            {'key': 'K', 'ip': '10.0.0.0/8'}    | ip
            {'key': 'K', 'cost': -1}            | cost
            {'key': 'K', 'cost': 1000001}       | cost
            {'key': 'K', 'cost': 1.5}           | cost
            {'key': K}                          |
            ['K']                               |
            K                                   |
            """)
    void aBadQuestionIsRefusedWithItsFieldAndWithoutTheKey(String body, String field) {
        Response response = space.check(Request.post("/verify", body.replace("K", key.secret())));

        assertThat(response.outcome()).isEqualTo("400 INVALID_REQUEST");
        assertThat(response.json().at("/error/field").asText(null)).isEqualTo(field);
        assertThat(response.body()).doesNotContain(key.secret().substring(10, 30));
    }

    @Test
    void aKeyInThePlaceOfAnythingElseIsNotRepeated() {
        for (String fields : List.of("'K': true", "'ip': 'K'", "'cost': 'K'", "'scopes': ['K K']")) {
            Response response =
                    space.check(Request.post("/verify", "{'key': 'k', " + fields.replace("K", key.secret()) + "}"));

            assertThat(response.expect(400).body()).doesNotContain(key.secret().substring(10, 30));
        }
        Response asSpace = Request.get("/v1/spaces/" + key.secret() + "/auth")
                .sendTo(space.settings().checkPort());
        assertThat(asSpace.expect(404).body()).doesNotContain(key.secret().substring(10, 30));
    }

    @Test
    void itTakesPostWithABoundedBodyOfAnyType() {
        Response get = Request.get("/v1/spaces/" + space.id() + "/verify")
                .sendTo(space.settings().checkPort());
        Request asCurlSendsIt = Request.of("POST", "/verify")
                .body("application/x-www-form-urlencoded", "{\"key\": \"" + key.secret() + "\"}");

        assertThat(get.expect(405).header("Allow")).isEqualTo("POST");
        assertThat(space.check(asCurlSendsIt).text("code")).isEqualTo("VALID");
        assertThat(space.check(Request.post("/verify", " ".repeat(64 * 1024 + 1)))
                        .outcome())
                .isEqualTo("413 TOO_LARGE");
    }

    private static Logger rootLogger() {
        return (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    }
}
