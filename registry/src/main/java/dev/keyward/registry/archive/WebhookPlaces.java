package dev.keyward.registry.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.JsonCodec;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import dev.keyward.schemas.webhooks.HistoryPosition;
import dev.keyward.schemas.webhooks.Webhook;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Carries webhooks' progress through a backup. Offsets mean nothing in other topics, so a place is kept as a time. */
final class WebhookPlaces {
    static final JsonCodec<Place> CODEC = new JsonCodec<>(Place.class);
    private static final HistoryPosition ELSEWHERE = new HistoryPosition("", List.of());

    /** As in {@link DeliveryProgress}. */
    @Since(2)
    record Place(String id, long webhookVersion, Instant resumeFrom) {}

    private WebhookPlaces() {}

    static boolean isCreation(byte[] storedEvent) {
        return Json.read(storedEvent, JsonNode.class)
                .path("type")
                .asText()
                .equals(EventType.WEBHOOK_CREATED.fullName());
    }

    /** Call it only for a history with webhooks, since no other has the topic, or needs the right to read it. */
    static Collection<Place> read(KafkaSettings settings) {
        Map<String, DeliveryProgress> latest = new TreeMap<>();
        try (Cluster cluster = InstallationTopics.connectToHistory(settings, Set.of(Topic.WEBHOOKS))) {
            TopicReader.readLatest(cluster, Topic.WEBHOOKS, record -> {
                String key = new String(record.key(), UTF_8);
                if (Webhook.isId(key)) {
                    latest.compute(
                            key,
                            (id, known) -> record.value() == null
                                    ? null
                                    : DeliveryProgress.CODEC
                                            .decode(record.value())
                                            .orLater(known));
                }
            });
        }
        return latest.entrySet().stream()
                .map(each -> new Place(
                        each.getKey(),
                        each.getValue().webhookVersion(),
                        each.getValue().place().resumeFrom()))
                .toList();
    }

    static void send(List<byte[]> places, TopicLoader loader) {
        for (byte[] stored : places) {
            Place place = CODEC.decode(stored);
            DeliveryProgress progress = DeliveryProgress.untried(place.webhookVersion(), ELSEWHERE, place.resumeFrom());
            loader.send(Topic.WEBHOOKS, 0, place.id().getBytes(UTF_8), DeliveryProgress.CODEC.encode(progress));
        }
    }
}
