package dev.keyward.api.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.documents.Document;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.spaces.KeyForm;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.verifier.Credential;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PresentedKeysTest {
    private static final Space BOTH = space("{}");
    private static final Space EVERY_FORM = space("{acceptLogins: true, credentials: [bearer, basic, 'scheme:Token',"
            + " 'header:X-Auth-Token', 'header:Authorization', 'query:key']}");
    private static final Space LOGINS = space("{acceptLogins: true}");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Authorization: Bearer kw_a                              | key kw_a
            authorization: bearer kw_a                              | key kw_a
            Authorization: BEARER   kw_a                            | key kw_a
            x-api-key: kw_a                                         | key kw_a
            X-API-Key: kw_a & X-API-Key: kw_a                       | key kw_a
            X-API-Key: kw_a, kw_a                                   | key kw_a
            Authorization: Bearer kw_a, Bearer kw_a                 | key kw_a
            X-API-Key: kw_a & Authorization: Bearer kw_a            | key kw_a
            X-API-Key: other & Authorization: Bearer kw_a           | key kw_a
            X-API-Key: kw_a & Authorization: Bearer other           | key kw_a
            X-API-Key: old-1 & Authorization: Bearer old-2          | key old-1
            X-API-Key: & Authorization: Bearer old-2                | key old-2
            X-API-Key: kw_a & Authorization: Basic dTpw             | key kw_a
            X-API-Key: imported,with,commas                         | key imported,with,commas
            X-API-Key: kw_a & X-API-Key: kw_b                       | AMBIGUOUS
            X-API-Key: kw_a,kw_b                                    | AMBIGUOUS
            Authorization: Bearer kw_a & Authorization: Bearer kw_b | AMBIGUOUS
            Authorization: Bearer kw_a,bearer kw_b                  | AMBIGUOUS
            X-API-Key: kw_a & Authorization: Bearer kw_b            | AMBIGUOUS
            Accept: */*                                             | NONE
            Authorization: Bearer                                   | NONE
            Authorization: Bearerkw_a                               | MISPLACED
            Authorization: kw_a                                     | MISPLACED
            Authorization: Basic dTpw                               | MISPLACED
            Authorization: Token kw_a                               | MISPLACED
            Authorization: Bearer & Authorization: Token kw_a       | MISPLACED
            """)
    void findsTheOneCredential(String headers, String credential) {
        assertThat(read(BOTH, headers)).isEqualTo(credential);
    }

    @Test
    void whitespaceAroundAKeyIsDropped() {
        assertThat(read(BOTH, "Authorization: Bearer\tkw_a\r\n")).isEqualTo("key kw_a");
        assertThat(read(BOTH, "X-API-Key: kw_a\r")).isEqualTo("key kw_a");
    }

    @Test
    void aHeadersBytesAreReadAsUtf8() {
        String asDelivered = new String("ключ-à".getBytes(UTF_8), ISO_8859_1);

        assertThat(read(BOTH, "X-API-Key: " + asDelivered)).isEqualTo("key ключ-à");
    }

    @Test
    void aHeaderThatTheSpaceDoesNotAllowAdmitsNoKey() {
        Space bearerOnly = space("{credentials: [bearer]}");
        Space headerOnly = space("{credentials: [x-api-key]}");
        String both = "X-API-Key: kw_a & Authorization: Bearer kw_b";

        assertThat(read(bearerOnly, "X-API-Key: kw_a")).isEqualTo("MISPLACED");
        assertThat(read(bearerOnly, both)).isEqualTo("key kw_b");
        assertThat(read(headerOnly, "Authorization: Bearer kw_a")).isEqualTo("MISPLACED");
        assertThat(read(headerOnly, "Authorization: Basic dTprd19h")).isEqualTo("MISPLACED");
        assertThat(read(headerOnly, "Authorization: Basic dTpw")).isEqualTo("foreign [u, p]");
        assertThat(read(bearerOnly, "X-API-Key: other")).isEqualTo("foreign [other]");
        assertThat(read(headerOnly, both)).isEqualTo("key kw_a");
    }

    @Test
    void aBearerValueWithoutThePrefixMayBeALogin() {
        assertThat(read(LOGINS, "Authorization: Bearer a.b.c")).isEqualTo("key a.b.c or owner of a.b.c");
        assertThat(read(LOGINS, "Authorization: Bearer kw_a")).isEqualTo("key kw_a");
        assertThat(read(LOGINS, "X-API-Key: a.b.c")).isEqualTo("key a.b.c");
        assertThat(read(LOGINS, "Authorization: Bearer a.b.c & Authorization: Bearer d.e.f"))
                .isEqualTo("AMBIGUOUS");
    }

    @Test
    void acceptingLoginsDoesNotMakeBearerKeysWork() {
        Space space = space("{acceptLogins: true, credentials: [x-api-key]}");

        assertThat(read(space, "Authorization: Bearer kw_a")).isEqualTo("key  or owner of kw_a");
    }

    @Test
    void aCrowdOfCredentialsIsAmbiguousAndNotReadWhole() {
        String crowd = IntStream.range(0, 2_000).mapToObj(n -> "Bearer kw_" + n).collect(Collectors.joining(","));

        assertThat(read(LOGINS, "Authorization: " + crowd)).isEqualTo("AMBIGUOUS");
        assertThat(PresentedKeys.bearers(new HeaderMap().put(new HttpString("Authorization"), crowd)))
                .hasSize(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Authorization: Basic dTprd19h                  | key kw_a
            Authorization: basic a3dfYTo=                  | key kw_a
            Authorization: Basic a3dfYQ==                  | key kw_a
            Authorization: Basic dTphOmI=                  | key a:b
            Authorization: Basic OtC60LvRjtGH              | key ключ
            Authorization: Basic kw_a                      | MISPLACED
            Authorization: TOKEN kw_a                      | key kw_a
            Authorization: Tokens kw_a                     | MISPLACED
            Authorization: kw_a                            | key kw_a
            Authorization: Bearer a.b.c                    | key a.b.c or owner of a.b.c
            x-auth-token: kw_a, kw_a                       | key kw_a
            X-API-Key: kw_a                                | MISPLACED
            Query: a=1&key=kw_a                            | key kw_a
            Query: k%65y=a+b%2F%3D&key=a+b/=               | key a+b/=
            Query: key=%zz                                 | key %zz
            Query: key=&key&monkey=kw_a&KEY=kw_a           | NONE
            Query: key=kw_a&key=kw_b                       | AMBIGUOUS
            Query: key=kw_a & X-Auth-Token: kw_b           | AMBIGUOUS
            Query: key=kw_a & Authorization: Bearer kw_b   | AMBIGUOUS
            Query: key=kw_a & Authorization: Token kw_a    | key kw_a
            Query: key=other & Authorization: Bearer kw_a  | key kw_a
            Query: key=kw_a & Authorization: Basic dTpw    | key kw_a
            Query: key=old-1 & X-Auth-Token: old-2         | key old-2
            """)
    void findsTheKeyInEachFormThatTheSpaceAdds(String request, String credential) {
        assertThat(read(EVERY_FORM, request)).isEqualTo(credential);
    }

    @Test
    void removingTheFormsLeavesAllElseAsItWas() {
        HeaderMap headers = new HeaderMap().add(new HttpString("x-auth-token"), "kw_a");
        Stream.of("Basic dTprd19h", "Token kw_a", "kw_a", "Bearer a.b.c")
                .forEach(value -> headers.add(Headers.AUTHORIZATION, value));

        KeyForms.removeFrom(headers, extraForms(EVERY_FORM));

        assertThat(headers.getHeaderNames()).containsExactly(Headers.AUTHORIZATION);
        assertThat(List.copyOf(headers.get(Headers.AUTHORIZATION))).containsExactly("Bearer a.b.c");
        assertThat(KeyForms.queryWithout("a=%zz+&key=kw_a&&k%65y=kw_a&monkey", extraForms(EVERY_FORM)))
                .isEqualTo("a=%zz+&&monkey");
    }

    private static List<KeyForm> extraForms(Space space) {
        return space.gateway().keyForms().stream()
                .filter(form -> !form.isDefault())
                .toList();
    }

    private static String read(Space space, String lines) {
        HeaderMap headers = new HeaderMap();
        for (String line : lines.split(" & ", -1)) {
            String[] parts = line.split(": ?", 2);
            headers.add(new HttpString(parts[0]), parts[1]);
        }
        Credential credential = PresentedKeys.of(
                headers,
                headers.contains("Query") ? headers.getFirst("Query") : "",
                space,
                extraForms(space),
                (in, token) -> new Credential.User("owner of " + token));
        if (credential instanceof Credential.KeyOrLogin either) {
            return "key " + either.secret().reveal() + " or "
                    + ((Credential.User) either.login().get()).owner();
        }
        if (credential instanceof Credential.Foreign foreign) {
            return "foreign " + foreign.values().stream().map(Secret::reveal).toList();
        }
        return credential instanceof Credential.ApiKey key
                ? "key " + key.secret().reveal()
                : credential.toString();
    }

    private static Space space(String gateway) {
        String file = "{keyPrefix: kw_, login: {issuer: i, secretEnv: KEYWARD_JWT_A}, gateway: " + gateway + "}";
        return SpaceFile.read("test", Document.parse(file.getBytes(UTF_8), "application/yaml"));
    }
}
