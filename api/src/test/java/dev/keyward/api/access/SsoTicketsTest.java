package dev.keyward.api.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.api.sso.Person;
import dev.keyward.api.sso.SsoSettings;
import dev.keyward.schemas.keys.Secret;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SsoTicketsTest {
    private static final Instant NOW = Instant.parse("2031-05-01T10:00:00Z");

    private final SsoTickets tickets = tickets("root", "support=write:shop", "cn=ops,ou=it=read:*");
    private final String ticket = tickets.issue(new Person("ada", List.of("support", "cn=ops,ou=it", "x")), NOW);

    @Test
    void aTicketHasTheGrantsOfNowUntilItEnds() {
        assertThat(scopes(tickets, NOW)).contains(List.of("write:shop", "read:*"));
        assertThat(scopes(tickets("root", "support=audit:shop"), NOW)).contains(List.of("audit:shop"));
        assertThat(scopes(tickets("root", "x=*"), NOW)).isEmpty();
        assertThat(scopes(tickets("another root", "support=write:shop"), NOW)).isEmpty();
        assertThat(scopes(tickets, NOW.plus(SsoTickets.LIFE))).isEmpty();
    }

    @Test
    void aLinkLastsWhileItsMakerMayWriteAndOpensNoSession() {
        String link = tickets.forLink(
                        tickets.open(ticket, SsoTickets.Use.SESSION, NOW).orElseThrow())
                .token();
        assertThat(tickets.mayLink(link, "shop", NOW)).isTrue();
        assertThat(tickets.mayLink(link, "other", NOW)).isFalse();
        assertThat(tickets("root", "support=read:shop").mayLink(link, "shop", NOW))
                .isFalse();
        assertThat(tickets.open(link, SsoTickets.Use.SESSION, NOW)).isEmpty();
    }

    @Test
    void aMistypedGrantIsNamed() {
        for (String grant :
                List.of("support", "=read:*", "support=", "support=raed:shop", "support=read", "a=write:_admin")) {
            assertThatThrownBy(() -> SsoSettings.readGrants(List.of(grant)))
                    .as(grant)
                    .hasMessageContaining("--sso-grant");
        }
    }

    private Optional<List<String>> scopes(SsoTickets node, Instant now) {
        return node.open(ticket, SsoTickets.Use.SESSION, now).map(node::scopes);
    }

    private static SsoTickets tickets(String rootKey, String... grants) {
        SsoSettings settings = new SsoSettings(
                "https://login.example.com",
                "keyward",
                Secret.of("s"),
                "groups",
                SsoSettings.readGrants(List.of(grants)));
        return new SsoTickets(settings, new Sealer(Secret.of("sealing")), Secret.of(rootKey));
    }
}
