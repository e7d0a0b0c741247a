package dev.keyward.dashboard.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.answers.EventAnswer;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.LeakSource;
import dev.keyward.schemas.keys.RateLimit;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the audit log shows of an event. It is read from the API's answer, so no digest or salt reaches a page. */
public record AuditEvent(String type, Instant time, Data data) {
    /** What every type of event tells, and then what only some do. */
    public record Data(
            String space,
            Actor actor,
            String requestId,
            @Nullable String owner,
            @Nullable String keyId,
            @Nullable String webhookId,
            @Nullable String reason,
            @Nullable String cause,
            @Nullable String signingKeyId,
            @Nullable String prefix,
            @Nullable Instant expiresAt,
            @Nullable LeakSource source,
            @Nullable String url,
            @Nullable Boolean inGrace,
            @Nullable Long balance,
            @Nullable Integer percent,
            @Nullable RateLimit limit,
            @Nullable Instant graceEndsAt,
            @Nullable Long count,
            @Nullable Long amount,
            @Nullable Integer formatLevel,
            @Nullable ObjectNode changes,
            @Nullable ObjectNode previous) {}

    static AuditEvent of(EventAnswer answer) {
        return Json.read(answer.cloudEvent(), AuditEvent.class);
    }
}
