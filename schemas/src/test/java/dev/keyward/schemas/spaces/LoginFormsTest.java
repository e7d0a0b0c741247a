package dev.keyward.schemas.spaces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.OwnerSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In these files, {@code $A} and {@code $B} stand for an issuer and its key. */
class LoginFormsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1 | login: {$A, audienceClaim: aud, allowHttp: false, admin: {claim: a, value: b, alwaysEnabled: false}}
            1 | selfService: {ownerSwitch: false, listRevoked: true, retriesPerOwner: false}, extraLogins: []
            1 | scopes: [{name: a, optIn: false}]
            2 | scopes: [{name: a, optIn: true}]
            2 | login: {$A, audienceClaim: client_id}
            2 | login: {$A, allowHttp: true}
            2 | login: {$A, admin: {claim: a, value: b, alwaysEnabled: true}}
            2 | login: {$A}, extraLogins: [{$B, ownerPrefix: 'b:'}]
            2 | selfService: {ownerSwitch: true}
            2 | selfService: {listRevoked: false}
            2 | selfService: {retriesPerOwner: true}
            """)
    void onlyANewSettingInUseNeedsTheSecondVersion(int version, String fields) {
        assertThat(FormatVersions.of(space(fields))).isEqualTo(version);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            extraLogins                | extraLogins: [{$B, ownerPrefix: 'b:'}]
            extraLogins[0].ownerPrefix | login: {$A}, extraLogins: [{$B}]
            extraLogins[0].ownerPrefix | login: {$A, ownerPrefix: 'a:'}, extraLogins: [{$B, ownerPrefix: 'a:b:'}]
            extraLogins[0].issuer      | login: {$A}, extraLogins: [{$A, ownerPrefix: 'b:'}]
            """)
    void issuersWhoseUsersCouldBeConfusedAreRefused(String field, String fields) {
        assertThatThrownBy(() -> space(fields))
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        e -> assertThat(e.refusal().field()).isEqualTo(field));
    }

    @Test
    void theStoredFormsOfTheSecondVersionStay() {
        assertStays(Space.Login.class, """
                {"issuer":"b","audience":"web","ownerClaim":"sub","admin":{"claim":"role","value":"admin","alwaysEnabled":true},\
                "jwksUrl":"http://id/keys","audienceClaim":"client_id","allowHttp":true,"ownerPrefix":"b:"}""");
        assertStays(Space.SelfService.class, """
                {"secretField":"key","ownerSwitch":true,"listRevoked":false,"retriesPerOwner":true}""");
        assertStays(Space.Scope.class, """
                {"name":"a","grants":[],"adminOnly":false,"optIn":true}""");
        assertStays(OwnerSettings.class, """
                {"deniedScopes":[],"meta":{},"optInScopes":["a"],"switchedOffByOwner":true}""");
    }

    private static void assertStays(Class<?> type, String stored) {
        Object read = Json.read(stored.getBytes(UTF_8), type);

        assertThat(Json.bytes(read)).asString(UTF_8).isEqualTo(stored);
        assertThat(FormatVersions.of(read)).isEqualTo(2);
    }

    private static Space space(String fields) {
        String file =
                ("{keyPrefix: kw_, " + fields + "}").replaceAll("\\$([AB])", "issuer: $1, secretEnv: KEYWARD_JWT_$1");
        return SpaceFile.read("test", Document.parse(file.getBytes(UTF_8), "application/yaml"));
    }
}
