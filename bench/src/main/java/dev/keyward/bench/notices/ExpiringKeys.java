package dev.keyward.bench.notices;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.bench.cluster.JsonClient;
import dev.keyward.bench.load.NumberedKeys;
import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.KafkaSettings;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.registry.rules.CommandExecution;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.ImportRow;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.keys.KeySettings;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Writes the events of numbered keys that expire in a year, as a registry would for an import. That is all an api node
 * needs of them, and takes a fraction of an import's time.
 */
final class ExpiringKeys {
    private ExpiringKeys() {}

    static void append(KafkaSettings settings, int keys) {
        try (Cluster cluster = Cluster.connect(settings, Set.of(Topic.EVENTS));
                Producer<byte[], byte[]> producer = NumberedKeys.bulkProducer(settings)) {
            for (int first = 0; first < keys; first += NumberedKeys.KEYS_PER_OWNER) {
                ChainId chain = new ChainId(NumberedKeys.SPACE, NumberedKeys.owner(first));
                for (CommandExecution.Recorded event : importOwner(chain, first)) {
                    var unused = producer.send(new ProducerRecord<>(
                            cluster.name(Topic.EVENTS),
                            chain.partition(cluster.partitions(Topic.EVENTS)),
                            event.event().id().getBytes(UTF_8),
                            event.stored()));
                }
            }
        }
    }

    /** Whether the node has the last owner's keys. */
    static boolean areIndexed(JsonClient admin, int keys) {
        JsonClient.Answer answer = admin.get(NumberedKeys.PATH + "/keys?owner=" + NumberedKeys.owner(keys - 1));
        return answer.status() == 200 && answer.json().path("items").size() == NumberedKeys.KEYS_PER_OWNER;
    }

    private static List<CommandExecution.Recorded> importOwner(ChainId chain, int first) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        List<ImportRow> rows = IntStream.range(first, first + NumberedKeys.KEYS_PER_OWNER)
                .mapToObj(key -> {
                    Instant expiresAt = now.plus(Duration.ofDays(365)).plusSeconds(key);
                    KeySettings settings = new KeySettings(
                            "Service", null, NumberedKeys.SCOPES, true, Json.object(), null, null, expiresAt);
                    return new ImportRow(
                            chain.requireOwner(),
                            new Change.KeyImported(
                                    KeyId.random(), NumberedKeys.digest(key), null, settings, now, null));
                })
                .toList();
        Command command =
                new Command("cmd_" + first, chain, Actor.SYSTEM, "req_bench", now, null, new Action.ImportKeys(rows));
        return CommandExecution.run(new StoreBatch(key -> null), command, now).events();
    }
}
