package dev.keyward.schemas.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.keys.Digest;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Events as CloudEvents 1.0 in structured JSON. {@code event.schema.json}, beside this class, describes every field. */
public final class EventCodec {
    /** The value of the {@code content-type} header on each record, by which CloudEvents readers know the mode. */
    public static final String CONTENT_TYPE = "application/cloudevents+json; charset=UTF-8";

    private static final int NEWEST_VERSION = 2;
    private static final int SEQUENCE_DIGITS = 12;

    private EventCodec() {}

    /** The bytes that are stored and hashed. They hold no line break. */
    public static byte[] encode(Event event) {
        return Json.bytes(toJson(event));
    }

    /** A stored event as the API shows it: without digests, sealed secrets, the salt of addresses or offsets. */
    public static ObjectNode withoutDigests(byte[] stored) {
        ObjectNode json = Json.read(stored, ObjectNode.class);
        json.withObjectProperty("data")
                .remove(List.of(
                        "digest",
                        "addressSalt",
                        "signingKeys",
                        "sealedSecret",
                        "sealedPreviousSecret",
                        "startPosition"));
        return json;
    }

    /** Reads an event, or throws {@link UnreadableRecordException}. */
    public static Event decode(byte @Nullable [] stored) {
        if (stored == null) {
            throw new UnreadableRecordException("the event has no value");
        }
        JsonNode json = Json.read(stored, JsonNode.class);
        UnreadableRecordException.requireVersion(
                "event", json.path("formatversion").asLong(), NEWEST_VERSION);
        EventType type = EventType.named(json.path("type").asText())
                .orElseThrow(
                        () -> new UnreadableRecordException("the event has a type that this release does not know"));
        Envelope envelope = Json.read(json, Envelope.class);
        if (envelope.sequence() < 1 || Long.toString(envelope.sequence()).length() > SEQUENCE_DIGITS) {
            throw new UnreadableRecordException("the event's sequence is out of range");
        }
        Origin origin = envelope.data();
        if ((origin.owner() != null) != type.hasOwner()) {
            throw new UnreadableRecordException("the event's type does not belong in its chain");
        }
        return new Event(
                envelope.id(),
                new ChainId(origin.space(), origin.owner()),
                envelope.sequence(),
                envelope.previoushash(),
                envelope.time(),
                origin.actor(),
                origin.requestId(),
                Json.read(json.path("data"), type.change()));
    }

    private static ObjectNode toJson(Event event) {
        // The sequence extension is text that sorts; a CloudEvents integer would end at 32 bits.
        String sequence = Long.toString(event.sequence());
        ObjectNode json = Json.object()
                .put("specversion", "1.0")
                .put("id", event.id())
                .put("source", event.chain().source())
                .put("type", event.type().fullName())
                .put("subject", PercentEncoding.encodeSegment(event.subject()))
                .put("time", event.time().toString())
                .put("datacontenttype", "application/json")
                .put("formatversion", event.change().formatVersion())
                .put("sequence", "0".repeat(SEQUENCE_DIGITS - sequence.length()) + sequence);
        if (event.previousHash() != null) {
            json.put("previoushash", event.previousHash().toHex());
        }
        Origin origin = new Origin(event.chain().space(), event.chain().owner(), event.actor(), event.requestId());
        json.set("data", Json.objectOf(origin).setAll(Json.objectOf(event.change())));
        return json;
    }

    record Envelope(String id, long sequence, @Nullable Digest previoushash, Instant time, Origin data) {}

    /** The fields of {@code data} that every type has. */
    record Origin(String space, @Nullable String owner, Actor actor, String requestId) {}
}
