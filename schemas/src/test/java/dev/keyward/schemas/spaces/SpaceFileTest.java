package dev.keyward.schemas.spaces;

import static dev.keyward.schemas.Inputs.refusedAt;
import static dev.keyward.schemas.Inputs.space;
import static dev.keyward.schemas.Inputs.yaml;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceFileTest {
    @ParameterizedTest
    @CsvSource({
        "audio, as_live_sk_, 3, 2",
        "links, spoo_, 5, 6",
        "media, odn_, 12, 16",
        "radio, apk_, 10, 15",
        "research, rs_, 11, 11"
    })
    void theExamplesAreReadAndCanBeSentBackAsTheyAreShown(String id, String prefix, int scopes, int routes)
            throws IOException {
        Space space = SpaceFile.read(id, yaml(Files.readString(Path.of("../examples/spaces", id + ".yaml"))));
        assertThat(space.keyPrefix()).isEqualTo(prefix);
        assertThat(space.scopes()).hasSize(scopes);
        assertThat(space.gateway().routes()).hasSize(routes);
        assertThat(SpaceFile.read(id, Json.tree(space))).isEqualTo(space);
        assertThat(Json.read(Json.bytes(space), Space.class)).isEqualTo(space);
    }

    @Test
    void onlyTheKeyPrefixIsRequired() {
        refusedAt("keyPrefix", () -> SpaceFile.read("test", yaml("{}")));
        assertThat(Json.tree(space(""))).isEqualTo(yaml("""
                {id: test, keyPrefix: t_, enabled: true, wildcards: false, presets: {}, defaultScopes: [],
                 keys: {expiry: optional}, owners: {enabledByDefault: true},
                 limits: {perKey: [], perOwner: [], anonymous: []}, selfService: {secretField: key}, errors: [],
                 gateway: {credentials: [x-api-key, bearer], acceptLogins: false, requireHttps: false,
                           allowPreflight: false, trustedProxies: [], routes: []}}"""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Radio", "-a", "_other", "a/b", ""})
    void aBadIdIsRefused(String id) {
        refusedAt("id", () -> SpaceFile.read(id, yaml("{keyPrefix: t_}")));
    }

    @Test
    void theAdminSpaceHasNoSelfService() {
        refusedAt(
                "selfService",
                () -> SpaceFile.read(Space.ADMIN, yaml("{keyPrefix: t_, selfService: {manageScope: 'read:a'}}")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id                           | id: other
            wildcard                     | wildcard: true
            scopes                       | scopes: []
            scopes[0]                    | scopes: [read]
            scopes[1].name               | scopes: [{name: a}, {name: a}]
            scopes[0].name               | scopes: [{name: 'a:*'}]
            scopes[0].grants[0]          | scopes: [{name: a, grants: [b]}]
            presets.All[1]               | scopes: [{name: a}], presets: {All: [a, b]}
            defaultScopes[0]             | defaultScopes: ['*']
            keys.maxPerOwner             | keys: {maxPerOwner: 0}
            keys.expiry                  | keys: {expiry: always}
            keys.maxLifetimeDays         | keys: {expiry: never, maxLifetimeDays: 1}
            owners.enabledByDefault      | owners: {enabledByDefault: 'no'}
            limits.perKey                | limits: {perKey: {limit: 1, windowSeconds: 1}}
            limits.perKey[0].window      | limits: {perKey: [{limit: 1, window: 60}]}
            login                        | login: {issuer: a}
            login                        | login: {issuer: a, secretEnv: KEYWARD_JWT_A, publicKeyPem: b}
            login.issuer                 | login: {secretEnv: KEYWARD_JWT_A}
            login.secretEnv              | login: {issuer: a, secretEnv: KEYWARD_ROOT_KEY}
            login.jwksUrl                | login: {issuer: a, jwksUrl: 'http://login.example/keys'}
            login.admin.value            | login: {issuer: a, secretEnv: KEYWARD_JWT_A, admin: {claim: a, value: []}}
            selfService.secretField      | selfService: {secretField: id}
            selfService.versionHeader    | selfService: {versionHeader: Content-Length}
            selfService.manageScope      | scopes: [{name: a}], selfService: {manageScope: b}
            gateway.credentials[0]       | gateway: {credentials: [cookie]}
            gateway.acceptLogins         | gateway: {acceptLogins: true}
            gateway.trustedProxies[0]    | gateway: {trustedProxies: [proxy.example]}
            gateway.routes[0].methods[0] | gateway: {routes: [{path: /a, methods: [get]}]}
            gateway.routes[1].path       | gateway: {routes: [{path: /a}, {path: /a/*/b}]}
            gateway.routes[0].path       | gateway: {routes: [{path: /a/../b}]}
            gateway.routes[0].path       | gateway: {routes: [{path: '/a/v{id}'}]}
            gateway.routes[0].path       | gateway: {routes: [{path: '/a/{id}.{type}'}]}
            gateway.routes[0].path       | gateway: {routes: [{path: '/a;b'}], allowInPaths: ['%2F']}
            gateway.allowInPaths[0]      | gateway: {allowInPaths: ['..']}
            gateway.credentials[0]       | gateway: {credentials: ['header:']}
            gateway.credentials[0]       | gateway: {credentials: ['scheme:Two words']}
            gateway.credentials[1]       | gateway: {credentials: [basic, 'header:x-forwarded-for']}
            gateway.credentials[0]       | gateway: {credentials: ['header:X-Auth-Owner']}
            gateway.cors.origins         | gateway: {cors: {}}
            gateway.cors.origins         | gateway: {cors: {origins: []}}
            gateway.cors.origins         | gateway: {cors: {origins: ['*', 'https://a.example']}}
            gateway.cors.origins[0]      | gateway: {cors: {origins: ['https://a.example/']}}
            gateway.cors.origins[0]      | gateway: {cors: {origins: ['https://a.example:443']}}
            gateway.cors.origins[0]      | gateway: {cors: {origins: ['https://*.example']}}
            gateway.cors.origins[0]      | gateway: {cors: {origins: ['null']}}
            gateway.routes[0].path       | gateway: {routes: [{path: a}]}
            gateway.routes[0].scopes[0]  | gateway: {routes: [{path: /a, scopes: ['a:*']}]}
            errors[0].status             | errors: [{codes: [REVOKED], status: 200, body: {}}]
            errors[0].codes[0]           | errors: [{codes: [UNAVAILABLE], status: 401, body: {}}]
            errors[0].codes[1]           | errors: [{codes: [REVOKED, REVOKED], status: 401, body: {}}]
            """)
    void aMistakeIsRefusedWithItsPath(String path, String fields) {
        assertThat(refusedAt(path, () -> space(fields))).startsWith("'" + path + "' ");
    }
}
