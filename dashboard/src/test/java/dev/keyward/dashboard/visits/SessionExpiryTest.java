package dev.keyward.dashboard.visits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.api.access.LinkSource;
import dev.keyward.api.access.PortalLinks;
import dev.keyward.api.access.Sealer;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Secret;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionExpiryTest {
    private static final Instant START = Instant.parse("2031-05-01T10:00:00Z");
    private static final LinkSource SOURCE = new LinkSource(
            new Actor.Via(Actor.Kind.ROOT, "root"), null, Secret.of("root").digest(), null, null);

    private final Sealer sealer = new Sealer(Secret.of("sealing-key-for-tests-0123456789abcdefghij"));

    @ParameterizedTest
    @CsvSource({"ADMIN, PT12H", "PORTAL, PT1H"})
    void aSessionEndsEvenIfTheBrowserKeepsItsCookie(Sessions.Kind kind, Duration life) {
        Sessions sessions = new Sessions(sealer);
        String cookie = kind == Sessions.Kind.ADMIN
                ? sessions.start("ada", false, START)
                : sessions.start(new PortalLinks.Link("shop", "ada", "nonce", START, SOURCE), false, START);
        HeaderMap headers = new HeaderMap().put(Headers.COOKIE, "other=1; " + cookie.split(";", 2)[0]);

        assertThat(sessions.read(headers, kind, START.plus(life).minusSeconds(1))
                        .subject())
                .isEqualTo("ada");
        assertThatThrownBy(() -> sessions.read(headers, kind, START.plus(life))).isInstanceOf(RefusedException.class);
    }

    @Test
    void aLinkIsRefusedAfterTenMinutesWithoutACommand() {
        PortalLinks links = new PortalLinks(sealer, null);
        PortalLinks.Link link = links.read(links.issue(new ChainId("shop", "ada"), SOURCE, START));

        assertThatThrownBy(() ->
                        links.redeem(link, new RequestOrigin(Actor.SYSTEM, "req_1", START), START.plusSeconds(601)))
                .hasMessageContaining("has expired");
    }
}
