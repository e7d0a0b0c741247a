package dev.keyward.schemas.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceWarningsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /a; /a                      | 'gateway.routes[1]' (/a) is never reached: it is hidden by 'gateway.routes[0]' (/a).
            /a/*; GET /a/b              | is never reached:
            /a/*; /a                    | is never reached:
            /*; /a/{id}/*               | is never reached:
            /a/{id}; /a/me              | is never reached:
            /a/{id}; /a/{name}          | is never reached:
            /a/; //a                    | is never reached:
            GET /a; HEAD /a             | is never reached:
            GET /*; POST /a; GET,POST /a | hidden by 'gateway.routes[0]' (/*) and 'gateway.routes[1]' (/a).
            GET /*; GET,POST /a         | is never reached by GET:
            /*; /v1/organizations/members/invitations | (/v1/organizations/members/invitations)
            /users/:id                  | looks like a parameter
            /users/<int:id>/posts       | looks like a parameter
            ANY /a                      | no methods
            """)
    void aRouteThatCannotWorkIsNamed(String routes, String warning) {
        assertThat(ofRoutes(routes)).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/a/me; /a/{id}",
                "/a/b; /a/*",
                "/a; /a/*",
                "GET /a; /a",
                "HEAD /a; GET /a",
                "GET /a; POST /a",
                "/a/{id}; /a",
                "/a/{id}/*; /a/*",
                "/{x}/b; /a/{y}",
                "/a; /A",
                "/jobs/all:cancel"
            })
    void aRouteThatSomeRequestReachesIsNot(String routes) {
        assertThat(ofRoutes(routes)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'login': {'issuer': 'i', 'jwksUrl': 'https://i.example/keys'} | login.audience
            'login': {'issuer': 'i', 'publicKeyPem': 'pem'} | login.audience
            'gateway': {'trustedProxies': ['0.0.0.0/0']} | trusts every address
            'gateway': {'trustedProxies': ['::/0']} | trusts every address
            'gateway': {'routes': [{'path': '/a', 'keys': false, 'scopes': ['a']}]} | never asked for
            'limits': {'anonymous': [{'limit': 1, 'windowSeconds': 1}]} | 'limits.anonymous' never applies
            'limits': {'perKey': [{'limit': 5000, 'windowSeconds': 60}, {'limit': 60, 'windowSeconds': 86400}]} | 'limits.perKey[0]' has no effect
            'limits': {'perOwner': [{'limit': 5, 'windowSeconds': 60}, {'limit': 5, 'windowSeconds': 60}]} | 'limits.perOwner[1]' has no effect
            'scopes': [{'name': 'a', 'adminOnly': true}], 'defaultScopes': ['a'], 'selfService': {'manageScope': 'a'} | adminOnly
            """)
    void soIsAnyOtherLikelyMistake(String fields, String warning) {
        assertThat(of(fields)).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'login': {'issuer': 'i', 'audience': 'shop', 'jwksUrl': 'https://i.example/keys'}",
                "'login': {'issuer': 'i', 'secretEnv': 'KEYWARD_JWT_SECRET'}",
                "'gateway': {'trustedProxies': ['10.0.0.0/8']}",
                "'limits': {'perKey': [{'limit': 60, 'windowSeconds': 60}, {'limit': 5000, 'windowSeconds': 86400}]}",
                "'scopes': [{'name': 'a', 'adminOnly': true}], 'defaultScopes': ['a']"
            })
    void aSoundFileHasNone(String fields) {
        assertThat(of(fields)).isEmpty();
    }

    @Test
    void theLargestFileGetsFewAndShortOnes() {
        List<String> warnings = ofRoutes("/*" + ("; " + "/a".repeat(100)).repeat(1_999));

        assertThat(warnings).hasSize(21).allMatch(text -> text.length() < 300);
        assertThat(warnings.get(20)).contains("1979 more");
    }

    /** Routes such as {@code GET,POST /a; /b}. */
    private static List<String> ofRoutes(String routes) {
        return of(Stream.of(routes.split("; ", -1))
                .map(route -> route.split(" ", -1))
                .map(parts -> parts.length == 1
                        ? "{'path': '" + parts[0] + "'}"
                        : "{'methods': ['" + parts[0].replace(",", "', '") + "'], 'path': '" + parts[1] + "'}")
                .collect(Collectors.joining(", ", "'gateway': {'routes': [", "]}")));
    }

    private static List<String> of(String fields) {
        String file = ("{'keyPrefix': 'a_', " + fields + "}").replace('\'', '"');
        return SpaceWarnings.of(SpaceFile.read("shop", Json.read(file.getBytes(UTF_8), JsonNode.class)));
    }
}
