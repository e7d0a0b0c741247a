package dev.keyward.webhooks.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The guard is a pure function here: every address is a literal, and none is connected to. */
class AddressGuardTest {
    private static final AddressGuard STRICT = new AddressGuard(List.of());

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0.0.0.0",
                "10.1.2.3",
                "100.100.100.200",
                "127.0.0.1",
                "169.254.1.1",
                "172.31.255.255",
                "192.168.0.1",
                "198.18.0.1",
                "224.0.0.1",
                "255.255.255.255",
                "::",
                "::1",
                "::ffff:127.0.0.1",
                "::127.0.0.1",
                "64:ff9b::7f00:1",
                "2001::1",
                "2002:7f00:1::",
                "fd00::1",
                "fe80::1",
                "ff02::1"
            })
    void anAddressThatIsNotPublicIsRefused(String literal) throws IOException {
        assertThat(STRICT.permits(InetAddress.getAllByName(literal)[0], true)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"11.0.0.1", "172.32.0.1", "223.255.255.254", "::ffff:11.0.0.1", "2600::1"})
    void aPublicAddressNeedsHttps(String literal) throws IOException {
        assertThat(STRICT.permits(InetAddress.getAllByName(literal)[0], true)).isTrue();
        assertThat(new AddressGuard(List.of("127.0.0.0/8")).permits(InetAddress.getAllByName(literal)[0], false))
                .isFalse();
    }

    @Test
    void aListedRangeTakesHttpToo() {
        AddressGuard guard = new AddressGuard(List.of("10.1.0.0/16"));

        assertThat(Stream.of("http://10.1.2.3/", "https://10.1.2.3/", "http://name.test/"))
                .allMatch(url -> guard.mayPermit(URI.create(url)));
        assertThat(Stream.of("http://10.2.0.1/", "https://10.2.0.1/", "https://[::1]/"))
                .noneMatch(url -> guard.mayPermit(URI.create(url)));
        assertThat(STRICT.mayPermit(URI.create("http://name.test/"))).isFalse();
    }
}
