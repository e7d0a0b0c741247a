package dev.keyward.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class EndUserRoutesTest {
    @Test
    void aPublicUrlThatLooksLikeTheKeyPageOpensNoAdminRoute() {
        assertThat(List.of("/portal", "/portal/v1/spaces", "/portal/sign-in", "/portal/openapi.json"))
                .noneMatch(under("/portal")::serves);
        assertThat(under("/portal").serves("/portal/portal/open")).isTrue();
    }

    @Test
    void theKeyPagesOwnLinksAreServedUnderThePublicUrl() {
        EndUserRoutes routes = under("/keyward");

        assertThat(List.of("/keyward/portal/open", "/keyward/base.css", "/portal", "/api/v1/api-keys"))
                .allMatch(routes::serves);
        assertThat(List.of("/keyward", "/keyward/v1/spaces", "/keywardx/portal"))
                .noneMatch(routes::serves);
    }

    private static EndUserRoutes under(String basePath) {
        return new EndUserRoutes(null, basePath, "/base.css"::equals);
    }
}
