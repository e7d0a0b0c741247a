package dev.keyward.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.state.InstallationLevel;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Literal records of the second format level. Never edit them. */
class SecondLevelTest {
    private static final String SALT = "ab".repeat(32);
    private static final String COMMAND = """
            {"v":%d,"id":"cmd_1","chain":{"space":"shop"},"actor":{"kind":"root","id":"root"},"requestId":"req_1","deadline":"2031-05-01T10:00:00Z","action":%s}""";

    static Stream<String> commands() {
        return Stream.of(
                COMMAND.formatted(1, "{\"type\":\"remember\",\"listsRegistries\":true}"),
                COMMAND.formatted(1, "{\"type\":\"update-key\",\"keyId\":\"key_1\",\"patch\":{}}"),
                COMMAND.formatted(
                        2, "{\"type\":\"update-key\",\"keyId\":\"key_1\",\"patch\":{},\"staysSelfServed\":true}"),
                COMMAND.formatted(
                        2,
                        "{\"type\":\"raise-level\",\"level\":{\"formatLevel\":2,\"addressSalt\":\"" + SALT + "\"}}"));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandHasTheLowestVersionThatCanSayIt(String stored) {
        assertThat(Command.CODEC.encode(Command.CODEC.decode(stored.getBytes(UTF_8))))
                .asString(UTF_8)
                .isEqualTo(stored);
    }

    @Test
    void aVerifierStopsAtTheLevelOfALaterRelease() {
        String level = "{\"v\":%1$d,\"formatLevel\":%1$d,\"addressSalt\":\"" + SALT + "\"}";
        StateRecord second = new StateRecord.OfInstallation(new InstallationLevel(2, Digest.fromHex(SALT)));

        assertThat(StateCodec.key(second)).asString(UTF_8).isEqualTo("L");
        assertThat(StateCodec.value(second)).asString(UTF_8).isEqualTo(level.formatted(2));
        assertThat(StateCodec.decode(StateCodec.levelKey(), StateCodec.value(second)))
                .isEqualTo(second);
        assertThatThrownBy(() -> StateCodec.decode(
                        StateCodec.levelKey(),
                        level.formatted(FormatLevel.NEWEST + 1).getBytes(UTF_8)))
                .isInstanceOf(NewerFormatException.class);
    }

    @Test
    void anAnnouncementStaysInTheFirstVersion() {
        String stored = """
                {"v":1,"id":"eu-1","run":"r","region":"eu","answering":true,"stateTopicId":"t","positions":[4],"version":"0.2.0","formatLevel":2}""";

        Announcement read = Announcement.CODEC.decode(stored.getBytes(UTF_8));

        assertThat(read.level()).isEqualTo(2);
        assertThat(Announcement.CODEC.encode(read)).asString(UTF_8).isEqualTo(stored);
    }
}
