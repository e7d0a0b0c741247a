package dev.keyward.schemas.keys;

import static dev.keyward.schemas.Inputs.refusedAt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.input.InputValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpAddressTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 192.0.2.1, 192.0.2.1",
        "::ffff:192.0.2.1, 192.0.2.1, 192.0.2.1",
        "::FFFF:c000:201, 192.0.2.1, 192.0.2.1",
        "2001:0DB8:0:1:0:0:0:5, 2001:db8:0:1::5, 2001:db8:0:1::/64"
    })
    void anAddressHasOneFormAndOneNetwork(String text, String canonical, String network) {
        assertThat(IpAddress.parse(text)).hasToString(canonical);
        assertThat(IpAddress.parse(text).network()).isEqualTo(network);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                " ",
                "localhost",
                "example.com",
                "010.0.0.1",
                "::ffff:010.0.0.1",
                "0x7f.0.0.1",
                "127.1",
                "2130706433",
                "256.0.0.1",
                "10.*.0.1",
                "10.0.0.1-9",
                "::ffff:10.*.0.1",
                "*",
                "10.0.0.0/8",
                "10.0.0.1:80",
                "fe80::1%eth0",
                "1::2::3",
                "١٠.0.0.1"
            })
    void namesAndFormsThatProgramsReadDifferentlyAreNoAddresses(String text) {
        assertThat(IpAddress.parse(text)).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "203.0.113.0/24, 203.0.113.255, true",
        "203.0.113.0/24, 203.0.114.0, false",
        "203.0.113.9/24, 203.0.113.1, true",
        "203.0.113.0, 203.0.113.1, false",
        "203.0.113.0/24, ::ffff:203.0.113.7, true",
        "::ffff:203.0.113.0/120, 203.0.113.7, true",
        "::ffff:203.0.113.9/120, 203.0.113.7, true",
        "::ffff:203.0.113.0/120, 203.0.114.7, false",
        "2001:db8::/32, 2001:db8:ffff::1, true",
        "2001:db8::/32, 2001:db9::1, false",
        "0.0.0.0/0, 198.51.100.1, true",
        "0.0.0.0/0, 2001:db8::1, false",
        "::/0, 2001:db8::1, true",
        "::/0, 198.51.100.1, false"
    })
    void rangesHoldTheirAddresses(String range, String address, boolean held) {
        assertThat(ranges(range).contains(IpAddress.parse(address))).isEqualTo(held);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10.0.0.0/33",
                "10.0.0.0/",
                "/8",
                "10.0.0.0/255.0.0.0",
                "::/129",
                "010.0.0.0/8",
                "example.com/24",
                "::ffff:10.0.0.1/64"
            })
    void aBadRangeIsRefusedWithItsPlace(String range) {
        refusedAt("allowedIps[1]", () -> ranges("10.0.0.1", range));
    }

    @Test
    void anEmptyAllowListIsRefused() {
        assertThat(refusedAt("allowedIps", IpAddressTest::ranges)).contains("null");
    }

    @Test
    void rangesCoverOnlyNarrowerOnes() {
        assertThat(ranges("10.0.0.0/8").covers(ranges("10.1.0.0/16", "10.0.0.1")))
                .isTrue();
        assertThat(ranges("10.0.0.0/8").covers(ranges("10.1.0.0/16", "10.0.0.0/7")))
                .isFalse();
    }

    private static IpRanges ranges(String... texts) {
        return new IpRanges(IpRanges.readAllowList(new InputValue("allowedIps", Json.tree(texts))));
    }
}
