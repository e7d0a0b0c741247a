package dev.keyward.registry.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.keyward.kafka.cluster.Cluster;
import dev.keyward.kafka.cluster.Topic;
import dev.keyward.kafka.follow.StoreBatch;
import dev.keyward.registry.rules.CommandExecution;
import dev.keyward.registry.rules.IdempotencyStore;
import dev.keyward.registry.rules.Ledger;
import dev.keyward.schemas.codec.NewerFormatException;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.Receipt;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.EventCodec;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Executes the commands of one partition. A command's ledger writes, events, state records and reply commit together. */
final class CommandProcessor extends ContextualProcessor<byte[], byte[], byte[], PartitionedValue> {
    static final String NAME = "registry";

    private static final Logger LOG = LoggerFactory.getLogger(CommandProcessor.class);
    private static final String STORE = "ledger";
    private static final int MAX_FORGOTTEN_AT_ONCE = 10_000;

    private final Cluster cluster;
    private final LongAdder unreadable;
    private final Runnable onBalances;

    private CommandProcessor(Cluster cluster, LongAdder unreadable, Runnable onBalances) {
        this.onBalances = onBalances;
        this.cluster = cluster;
        this.unreadable = unreadable;
    }

    /** {@code onBalances} is told, again and again, once the ledger has an account of credits. */
    static TopologySpec plan(Cluster cluster, LongAdder unreadable, Runnable onBalances) {
        return new TopologySpec(
                NAME,
                STORE,
                Topic.LEDGER_CHANGELOG,
                Topic.COMMANDS,
                List.of(Topic.EVENTS, Topic.STATE, Topic.REPLIES),
                () -> new CommandProcessor(cluster, unreadable, onBalances),
                Map.of(
                        "main.consumer.interceptor.classes",
                        PolledBatch.class.getName(),
                        // A safety net, since PolledBatch asks for the commits. Were it shorter than a commit can take,
                        // slow brokers would get one commit after another, each of a single command.
                        "commit.interval.ms",
                        1_000,
                        "poll.ms",
                        250));
    }

    @Override
    public void init(ProcessorContext<byte[], PartitionedValue> context) {
        super.init(context);
        context.schedule(
                Duration.ofSeconds(10),
                PunctuationType.WALL_CLOCK_TIME,
                millis -> forgetExpiredAnswers(Instant.ofEpochMilli(millis)));
        context.schedule(Duration.ofSeconds(10), PunctuationType.WALL_CLOCK_TIME, millis -> {
            if (!TopologySpec.keysBetween(ledger(), Ledger.beforeAccounts(), Ledger.afterAccounts(), 1)
                    .isEmpty()) {
                onBalances.run();
            }
        });
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata source = context().recordMetadata().orElseThrow();
        execute(record.value(), record.headers().lastHeader(Receipt.HEADER) != null, source);
        if (PolledBatch.endsWith(source.partition(), source.offset())) {
            context().commit();
        }
    }

    @Override
    public void close() {
        PolledBatch.abandon(context().taskId().partition());
    }

    private void execute(byte @Nullable [] value, boolean wantsReceipt, RecordMetadata source) {
        Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
        StoreBatch writes = newBatch();
        Command command = null;
        CommandExecution.Outcome outcome;
        try {
            command = Command.CODEC.decode(value);
            requirePartition(command, source.partition());
            if (command.action() instanceof Action.Remember asked
                    && asked.listsRegistries() != null
                    && now.isBefore(command.deadline())) {
                reply(command, RegistryGroup.list(cluster, now), source);
                return;
            }
            outcome = CommandExecution.run(writes, command, now);
        } catch (KafkaException e) {
            throw e;
        } catch (RuntimeException e) {
            if (command != null && e instanceof NewerFormatException) {
                // The ledger is ahead of this build. The command stays for a registry that can decide it.
                throw e;
            }
            // Nothing has been written. To throw would meet the same record again, and stop its partition for good.
            unreadable.increment();
            LOG.warn(
                    "Refused the command at offset {} of {}, partition {}: {}",
                    source.offset(),
                    source.topic(),
                    source.partition(),
                    why(e));
            if (command != null) {
                reply(
                        command,
                        Reply.refused(
                                now,
                                Refusal.of(
                                        ErrorCode.INTERNAL_ERROR,
                                        "The registry could not execute the request, and did nothing. Its log says why.")),
                        source);
            }
            return;
        }
        store(writes);
        for (CommandExecution.Recorded event : outcome.events()) {
            Record<byte[], PartitionedValue> record =
                    record(event.event().id().getBytes(UTF_8), event.stored(), source);
            record.headers().add("content-type", EventCodec.CONTENT_TYPE.getBytes(UTF_8));
            context().forward(record, Topic.EVENTS.name());
        }
        List<Record<byte[], PartitionedValue>> state = new ArrayList<>();
        outcome.state().forEach(each -> state.add(record(each, source)));
        Record<byte[], PartitionedValue> reply = record(command, outcome.reply(), source);
        if (wantsReceipt && outcome.reply().refusal() == null) {
            if (state.isEmpty()) {
                state.add(record(Receipt.blank(source.partition()), source));
            }
            state.get(state.size() - 1)
                    .headers()
                    .add(Receipt.HEADER, command.id().getBytes(UTF_8));
            reply.headers().add(Receipt.HEADER, new byte[0]);
        }
        state.forEach(record -> context().forward(record, Topic.STATE.name()));
        context().forward(reply, Topic.REPLIES.name());
    }

    /** Another exception's message may quote the command, so its kind and its place must do. */
    private static String why(RuntimeException failure) {
        return failure instanceof UnreadableRecordException
                ? String.valueOf(failure.getMessage())
                : failure.getClass().getName() + " at "
                        + Stream.of(failure.getStackTrace()).limit(5).toList();
    }

    /** A chain is serial only if all its commands meet in one partition. */
    private void requirePartition(Command command, int partition) {
        int partitions = cluster.partitions(Topic.COMMANDS);
        Stream<ChainId> chains = command.action() instanceof Action.ImportKeys keys
                ? keys.rows().stream().map(row -> new ChainId(command.chain().space(), row.owner()))
                : Stream.of(command.chain());
        if (chains.anyMatch(chain -> chain.partition(partitions) != partition || "".equals(chain.owner()))) {
            throw new UnreadableRecordException("it does not lie in the partition of its chain");
        }
    }

    private void reply(Command command, Reply reply, RecordMetadata source) {
        context().forward(record(command, reply, source), Topic.REPLIES.name());
    }

    private static Record<byte[], PartitionedValue> record(Command command, Reply reply, RecordMetadata source) {
        return record(command.id().getBytes(UTF_8), Reply.CODEC.encode(reply), source);
    }

    private static Record<byte[], PartitionedValue> record(StateRecord state, RecordMetadata source) {
        return record(StateCodec.key(state), StateCodec.value(state), source);
    }

    private static Record<byte[], PartitionedValue> record(byte[] key, byte[] value, RecordMetadata source) {
        return new Record<>(key, new PartitionedValue(source.partition(), value), System.currentTimeMillis());
    }

    private void forgetExpiredAnswers(Instant now) {
        StoreBatch writes = newBatch();
        TopologySpec.keysBetween(
                        ledger(),
                        IdempotencyStore.firstExpired(),
                        IdempotencyStore.lastExpired(now),
                        MAX_FORGOTTEN_AT_ONCE)
                .forEach(key -> IdempotencyStore.forget(writes, key, now));
        store(writes);
    }

    private StoreBatch newBatch() {
        KeyValueStore<Bytes, byte[]> ledger = ledger();
        return new StoreBatch(key -> ledger.get(Bytes.wrap(key)));
    }

    private void store(StoreBatch writes) {
        KeyValueStore<Bytes, byte[]> ledger = ledger();
        writes.forEach((key, value) -> ledger.put(Bytes.wrap(key), value));
    }

    private KeyValueStore<Bytes, byte[]> ledger() {
        return context().getStateStore(STORE);
    }
}
