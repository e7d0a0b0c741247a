package dev.keyward.registry.rules;

import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyNotices;
import dev.keyward.schemas.keys.KeyStatus;
import java.time.Instant;

/** The rules of what Keyward does by itself. Every api node may ask for the same thing, and only the first has an effect. */
final class NoticeRules {
    private static final String LEAKED = "Its secret was reported as leaked.";

    private NoticeRules() {}

    static Decision noteExpiry(Key key, Action.NoteExpiry action, Instant now) {
        Instant expiresAt = action.expiresAt();
        if (key.isRevoked()
                || !expiresAt.equals(key.settings().expiresAt())
                || key.noticed().has(action.notice())) {
            return Decision.accept();
        }
        Change expiring = new Change.KeyExpiring(key.id(), key.settings().name(), expiresAt);
        if (action.notice() == KeyNotices.Expiry.EXPIRING) {
            return Decision.accept(expiring);
        }
        if (key.statusAt(now) != KeyStatus.EXPIRED) {
            return Decision.refuse(ErrorCode.CONFLICT, "By the registry's clock, the key has not expired yet.");
        }
        Change expired = new Change.KeyExpired(key.id(), key.settings().name(), expiresAt);
        return key.noticed().has(KeyNotices.Expiry.EXPIRING)
                ? Decision.accept(expired)
                : Decision.accept(expiring, expired);
    }

    static Decision disableIdle(Key key, Action.DisableIdleKey action, Instant now) {
        if (key.statusAt(now) != KeyStatus.ACTIVE) {
            return Decision.accept();
        }
        return key.version() != action.version()
                ? Decision.refuse(ErrorCode.PRECONDITION_FAILED, "The key has changed since it was found idle.")
                : Decision.accept(
                        disabled(key, "Unused for " + action.days() + (action.days() == 1 ? " day." : " days.")));
    }

    static Decision reportLeak(Key key, Action.ReportLeak report, Instant now) {
        if (!key.takesLeakReport(report.digest(), report.action(), now)) {
            return Decision.accept();
        }
        boolean inGrace = !report.digest().equals(key.digest());
        Change leaked = new Change.KeyLeaked(
                key.id(), key.settings().name(), report.action(), report.source(), report.url(), inGrace);
        if (inGrace) {
            return Decision.accept(leaked);
        }
        return switch (report.action()) {
            case NOTIFY -> Decision.accept(leaked);
            case DISABLE ->
                key.settings().enabled() ? Decision.accept(leaked, disabled(key, LEAKED)) : Decision.accept(leaked);
            case REVOKE -> Decision.accept(leaked, new Change.KeyRevoked(key.id(), LEAKED));
        };
    }

    private static Change disabled(Key key, String reason) {
        SettingsChange off = SettingsChange.of(key.settings(), Json.object().put("enabled", false));
        return new Change.KeyUpdated(key.id(), off.changes(), off.previous(), null, reason);
    }
}
