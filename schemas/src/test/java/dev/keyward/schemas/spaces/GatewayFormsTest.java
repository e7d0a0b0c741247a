package dev.keyward.schemas.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayFormsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1 | {routes: [{path: '/a/{id}/b'}, {path: '/a/{id}'}], allowInPaths: []}
            1 | {credentials: ['header:X-API-Key', 'scheme:bearer']}
            2 | {credentials: [basic]}
            2 | {credentials: [bearer, 'header:X-Auth-Token']}
            2 | {credentials: ['scheme:Token']}
            2 | {credentials: ['query:key']}
            2 | {cors: {origins: ['*']}}
            2 | {allowInPaths: [';']}
            2 | {routes: [{path: /a}, {path: '/a/{id}:cancel/{x}'}]}
            """)
    void onlyANewFormNeedsTheSecondVersion(int version, String gateway) {
        assertThat(FormatVersions.of(space(gateway))).isEqualTo(version);
    }

    @Test
    void theStoredFormOfTheSecondVersionStays() {
        String stored = """
                {"credentials":["basic","header:X-Key","scheme:Token","query:key"],"acceptLogins":false,\
                "requireHttps":false,"allowPreflight":false,"trustedProxies":[],\
                "routes":[{"path":"/a%2Fb;c/{id}:cancel","scopes":[],"anonymous":false,"keys":true}],\
                "cors":{"origins":["https://a.example","http://[::1]:8080"]},"allowInPaths":["%2F",";"]}""";
        Space.Gateway read = Json.read(stored.getBytes(UTF_8), Space.Gateway.class);

        assertThat(read).isEqualTo(space(stored).gateway());
        assertThat(Json.bytes(read)).asString(UTF_8).isEqualTo(stored);
    }

    @ParameterizedTest
    @CsvSource({
        "{id}, {id}:cancel, true",
        "{id}.gz, {x}.tar.gz, true",
        "{id}:cancel, 7:cancel, true",
        "{id}:cancel, :cancel, false",
        "{id}:cancel, {id}, false",
        "{id}:cancel, {id}:retry, false"
    })
    void textAfterAParameterCountsWhenARouteHidesAnother(String first, String second, boolean hidden) {
        Space space = space("{routes: [{path: '/%s'}, {path: '/%s'}]}".formatted(first, second));

        assertThat(new HiddenRoutes(space.gateway().routes()).warningFor(1).isPresent())
                .isEqualTo(hidden);
    }

    private static Space space(String gateway) {
        String file = "{keyPrefix: kw_, gateway: " + gateway + "}";
        return SpaceFile.read("test", Document.parse(file.getBytes(UTF_8), "application/yaml"));
    }
}
