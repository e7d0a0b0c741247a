package dev.keyward.schemas.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.keyward.schemas.codec.PercentEncoding;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One owner of a space, or the space itself: the unit within which commands are serial and events are numbered.
 * Its commands, events, state records and replies all lie in the partition with the same number.
 */
public record ChainId(String space, @Nullable String owner) {

    public static ChainId ofSpace(String space) {
        return new ChainId(space, null);
    }

    /** The record key of its commands: {@code space} or {@code space/owner}. */
    public byte[] recordKey() {
        return (owner == null ? space : space + "/" + owner).getBytes(UTF_8);
    }

    public int partition(int partitions) {
        return partitionOf(recordKey(), partitions);
    }

    /** CRC-32 modulo the count. This is part of the stored format, so it is not left to a Kafka client's default. */
    public static int partitionOf(byte[] recordKey, int partitions) {
        CRC32 crc = new CRC32();
        crc.update(recordKey);
        return (int) (crc.getValue() % partitions);
    }

    /** The CloudEvents {@code source} of its events. */
    public String source() {
        return "/v1/spaces/" + space + (owner == null ? "" : "/owners/" + PercentEncoding.encodeSegment(owner));
    }

    /** The owner, where the chain must be an owner's. */
    public String requireOwner() {
        return requireNonNull(owner, "the chain of a space has no owner");
    }
}
