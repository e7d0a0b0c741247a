package dev.keyward.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class FormatVersionsTest {
    enum Colour {
        RED,
        @Since(2)
        GREEN
    }

    record Leaf(Colour colour, @Since(2) @Nullable String note) {}

    record Tree(List<Leaf> leaves, Map<String, Leaf> named) {}

    @Since(2)
    record NewKind(int size) {}

    record OldKind(int size) {}

    private static final Leaf OLD = new Leaf(Colour.RED, null);

    @Test
    void aValueHasTheVersionOfTheNewestThingThatItUses() {
        assertThat(FormatVersions.of(new Tree(List.of(OLD), Map.of("a", OLD)))).isEqualTo(1);
        assertThat(FormatVersions.of(new Tree(List.of(OLD, new Leaf(Colour.RED, "")), Map.of())))
                .isEqualTo(2);
        assertThat(FormatVersions.of(new Tree(List.of(), Map.of("a", new Leaf(Colour.GREEN, null)))))
                .isEqualTo(2);
        assertThat(FormatVersions.of(new NewKind(1))).isEqualTo(2);
    }

    @Test
    void aPatchIsNewOnlyIfItSetsANewComponent() {
        assertThat(ofPatch("{\"leaves\": [{\"colour\": \"RED\", \"note\": null}]}"))
                .isEqualTo(1);
        assertThat(ofPatch("{\"leaves\": [{}, {\"note\": \"x\"}]}")).isEqualTo(2);
        assertThat(ofPatch("{\"named\": {\"a\": {\"note\": \"x\"}}}")).isEqualTo(2);
    }

    @Test
    void aCodecWritesTheLowestVersionAndReadsTheNewestOfItsType() {
        JsonCodec<Leaf> codec = new JsonCodec<>(Leaf.class);
        Leaf noted = new Leaf(Colour.RED, "x");

        assertThat(new String(codec.encode(OLD), UTF_8)).isEqualTo("{\"v\":1,\"colour\":\"RED\"}");
        assertThat(new String(codec.encode(noted), UTF_8)).startsWith("{\"v\":2,");
        assertThat(codec.decode(codec.encode(noted))).isEqualTo(noted);
        assertThat(FormatVersions.newestOf(OldKind.class)).isEqualTo(1);
    }

    private static int ofPatch(String json) {
        return FormatVersions.ofPatch(Json.read(json.getBytes(UTF_8), JsonNode.class), Tree.class);
    }
}
