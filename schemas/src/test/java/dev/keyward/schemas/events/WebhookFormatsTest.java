package dev.keyward.schemas.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import dev.keyward.schemas.webhooks.HistoryPosition;
import dev.keyward.schemas.webhooks.Webhook;
import dev.keyward.schemas.webhooks.WebhookSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The stored forms of webhooks, as literal bytes. */
class WebhookFormatsTest {
    private static final Instant TIME = Instant.parse("2031-05-01T10:00:00Z");
    private static final HistoryPosition POSITION = new HistoryPosition("topic", List.of(3L, 0L));

    @Test
    void eventsAreStoredAsTheyWereAndMatchTheSchema() throws IOException {
        List<Event> events = Stream.of(
                        new Change.WebhookCreated(
                                "wh_1",
                                new WebhookSettings(
                                        "https://example.com/", List.of("dev.keyward.key.revoked"), "Billing", true),
                                "sealed",
                                POSITION),
                        new Change.WebhookUpdated(
                                "wh_1",
                                Json.object().put("enabled", false),
                                Json.object().put("enabled", true),
                                "Gone."),
                        new Change.WebhookRotated("wh_1", "sealed", TIME),
                        new Change.WebhookReplayed("wh_1", TIME),
                        new Change.WebhookResealed("wh_1", "sealed", "sealed"),
                        new Change.WebhookDeleted("wh_1"))
                .map(change ->
                        new Event("evt_1", ChainId.ofSpace("test"), 1, null, TIME, Actor.SYSTEM, "req_1", change))
                .toList();
        List<String> stored = Files.readAllLines(Path.of("src/test/resources/formats/events-v2-webhooks.jsonl"));
        Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(EventCodec.class.getResourceAsStream("event.schema.json"));

        assertThat(events)
                .map(event -> new String(EventCodec.encode(event), UTF_8))
                .isEqualTo(stored);
        assertThat(stored).map(line -> EventCodec.decode(line.getBytes(UTF_8))).isEqualTo(events);
        assertThat(stored)
                .flatMap(line -> schema.validate(line, InputFormat.JSON))
                .isEmpty();
        assertThat(stored)
                .map(line -> EventCodec.withoutDigests(line.getBytes(UTF_8))
                        .path("data")
                        .toString())
                .noneMatch(shown -> shown.contains("sealed"));
    }

    @Test
    void aWebhookIsReadAsItWasStored() {
        JsonCodec<Webhook> codec = new JsonCodec<>(Webhook.class);
        String stored = """
                {"v":2,"id":"wh_1","space":"test","settings":{"url":"https://example.com/","enabled":false},"disabledReason":"Gone.",\
                "sealedSecret":"new","sealedPreviousSecret":"old","graceEndsAt":"2031-05-01T10:00:00Z","createdAt":"2031-05-01T10:00:00Z",\
                "startPosition":{"topicId":"topic","offsets":[3,0]},"replays":[{"from":"2031-05-01T10:00:00Z","version":3}],"version":4}""";

        assertThat(new String(codec.encode(codec.decode(stored.getBytes(UTF_8))), UTF_8))
                .isEqualTo(stored);
    }

    @Test
    void progressIsReadAsItWasStored() {
        String stored = """
                {"v":2,"revision":7,"holder":"run","webhookVersion":2,"place":{"next":{"topicId":"topic","offsets":[3,0]},\
                "resumeFrom":"2031-05-01T10:00:00Z","rewind":{"from":"2031-05-01T10:00:00Z","below":[9,1]}},\
                "failing":{"since":"2031-05-01T10:00:00Z","count":1,"nextAttemptAt":"2031-05-01T10:00:00Z"},\
                "attempts":[{"eventId":"evt_1","type":"t","time":"2031-05-01T10:00:00Z","durationMillis":4,"delivered":false,\
                "status":500,"error":"Failed.","answer":"no"}]}""";

        DeliveryProgress progress = DeliveryProgress.CODEC.decode(stored.getBytes(UTF_8));

        assertThat(progress.place().next()).isEqualTo(POSITION);
        assertThat(new String(DeliveryProgress.CODEC.encode(progress), UTF_8)).isEqualTo(stored);
    }
}
