package dev.keyward.verifier.replica;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.spaces.Space;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RouteTableTest {
    private final RouteTable table = new RouteTable(
            List.of(
                    route("/items/{id}", "GET"),
                    route("/items/new", "GET", "POST"),
                    route("/files/*"),
                    route("/files/secret"),
                    route("/two words"),
                    route("/")),
            null);

    @ParameterizedTest
    @CsvSource({
        "GET, /items/7, /items/{id}",
        "HEAD, /items/7, /items/{id}",
        "GET, /items/new, /items/{id}",
        "POST, /items/new, /items/new",
        "GET, //items///7/, /items/{id}",
        "GET, /items/7?next=/a/../b;c#d, /items/{id}",
        "GET, /%69tems/7, /items/{id}",
        "GET, /items/a%252Fb, /items/{id}",
        "PUT, /files, /files/*",
        "PUT, /files/secret, /files/*",
        "PUT, /files/a/b/c, /files/*",
        "GET, /two%20words, /two words",
        "GET, /files/.hidden/a.b, /files/*",
        "GET, /items/a%3Fb%23c, /items/{id}",
        "GET, /?q, /"
    })
    void theFirstMatchingRouteDecides(String method, String uri, String path) {
        assertThat(table.match(method, uri).path()).isEqualTo(path);
    }

    @ParameterizedTest
    @CsvSource({"POST, /items/7", "GET, /items", "GET, /items/7/parts", "GET, /Items/7", "GET, /filesystem", "GET,"})
    void otherRequestsMatchNothing(String method, String uri) {
        assertThat(table.match(method, uri)).isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/files/../admin",
                "/files/./a",
                "/files/%2e%2E/admin",
                "/files/a%2Fb",
                "/files/a\\b",
                "/files/a%5cb",
                "/files/a;b",
                "/files/a%00",
                "/files/%zz",
                "/files/%ff",
                "/files/a#b",
                "files/a",
                ""
            })
    void aPathThatAnUpstreamCouldReadAnotherWayMatchesNothing(String uri) {
        assertThat(table.match("GET", uri)).isNull();
    }

    @Test
    void withoutAMethodOnlyAFirstRouteThatTakesAnyDecides() {
        RouteTable mixed = new RouteTable(List.of(route("/open"), route("/a", "DELETE"), route("/*")), null);

        assertThat(mixed.match(null, "/open").path()).isEqualTo("/open");
        assertThat(mixed.match(null, "/b").path()).isEqualTo("/*");
        assertThat(mixed.needsMethod("/b")).isFalse();
        assertThat(mixed.match(null, "/a")).isNull();
        assertThat(mixed.needsMethod("/a")).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "/jobs/7:cancel, /jobs/{id}:cancel",
        "/jobs/7%3Acancel?a=b, /jobs/{id}:cancel",
        "/jobs/a:b:cancel/, /jobs/{id}:cancel",
        "/jobs/7.json/log, /jobs/{id}.json/*",
        "/jobs/:cancel, /jobs/{id}",
        "/jobs/7:cancelled, /jobs/{id}",
        "/jobs/7?:cancel, /jobs/{id}",
        "/jobs/7:late, /jobs/{id}"
    })
    void aParameterMayBeFollowedByText(String uri, String path) {
        RouteTable jobs = new RouteTable(
                List.of(
                        route("/jobs/{id}:cancel"),
                        route("/jobs/{id}.json/*"),
                        route("/jobs/{id}"),
                        route("/jobs/{id}:late")),
                null);

        assertThat(jobs.match("POST", uri).path()).isEqualTo(path);
    }

    @ParameterizedTest
    @CsvSource({
        "%2F, /p/a%2Fb, /p/{id}",
        "%2F, /p/a%2fb/c, /p/{id}/c",
        "%2F, /p/a%2Fc, /p/{id}",
        "%2F, /p/x%2fy, /p/x%2Fy",
        "%2F, /p/x%252Fy, /p/{id}",
        "%2F, /p/.a%2F..b, /p/{id}",
        "%2F, /p%2Fa, /*",
        "%2F, /p/a;b,",
        "%2F, /p/x%5Cy,",
        "%2F, /p/a%2F..%2Fb,",
        "%2F, /p/%2e%2E%2Fb,",
        "%2F, /p/a%2F.,",
        ";, /p/a;v=1/c, /p/{id}/c",
        ";, /p/a%3Bb, /p/{id}",
        ";, /p/a%2Fb,",
        ";, /p/..;/c,",
        ";, /p/.%3Bx/c,",
        ";, /p/../c,",
        "%2F ;, /p/a%2Fb;c, /p/{id}",
        "%2F ;, /p/a%2F..;x%2Fb,"
    })
    void allowedCharactersAreOrdinaryButHideNoDotSegment(String allowed, String uri, String path) {
        RouteTable lenient = new RouteTable(
                List.of(route("/p/x%2Fy"), route("/p/{id}"), route("/p/{id}/c"), route("/*")),
                List.of(allowed.split(" ", -1)));
        Space.Route found = lenient.match("GET", uri);

        assertThat(found == null ? null : found.path()).isEqualTo(path);
    }

    private static Space.Route route(String path, String... methods) {
        return new Space.Route(methods.length == 0 ? null : List.of(methods), path, List.of(), false, true, null);
    }
}
