package dev.keyward.registry.client;

import dev.keyward.kafka.cluster.Offsets;
import dev.keyward.schemas.commands.Reply;
import java.util.concurrent.CompletableFuture;

/**
 * What became of a write.
 *
 * @param statePosition what a verifier must reach to have the write, and all before it in its chain. It fails if the
 *     write was refused, or if Kafka does not show it in time
 */
public record Decided(Reply reply, CompletableFuture<Offsets> statePosition) {}
