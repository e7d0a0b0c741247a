package dev.keyward.registry.rules;

import static java.util.Objects.requireNonNull;

import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.SigningKeys;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The rules for the keys that sign a space's access tokens. */
final class SigningKeyRules {
    /** The longest life of a token, and the default time for which an api node that is cut off goes on signing. */
    static final Duration RETIREMENT =
            Duration.ofSeconds(Space.Tokens.MAX_LIFETIME_SECONDS).plusMinutes(15);

    static final int MAX_RETIRED = 10;

    private SigningKeyRules() {}

    static Decision decide(Ledger ledger, ChainId chain, Action.ChangeSigningKeys action, Instant now) {
        if (chain.owner() != null || ledger.space(chain.space()) == null) {
            return Decision.refuse(Refusal.noSuchSpace(chain.space()));
        }
        SigningKeys before = ledger.signingKeys(chain.space());
        List<SigningKeyPair> sent = action.keys();
        if (sent.size() != 2 && (sent.size() != 1 || before == null)) {
            return Decision.refuse(ErrorCode.INVALID_REQUEST, "The command has the wrong number of signing keys.");
        }
        if (before == null) {
            return changed(SigningKeys.Cause.CREATED, new SigningKeys(sent.get(0), sent.get(1), List.of()));
        }
        return switch (action.cause()) {
            case CREATED -> Decision.accept();
            case ROTATED -> rotate(before, sent, now);
            case RESEALED -> reseal(before, sent);
        };
    }

    private static Decision rotate(SigningKeys before, List<SigningKeyPair> sent, Instant now) {
        List<SigningKeyPair> retired = Stream.concat(
                        before.retired().stream().filter(key -> key.isInForceAt(now.toEpochMilli())),
                        Stream.of(before.current().retiredUntil(now.plus(RETIREMENT))))
                .toList();
        if (retired.size() > MAX_RETIRED) {
            long seconds = Duration.between(now, requireNonNull(retired.get(0).endsAt()))
                            .toSeconds()
                    + 1;
            return Decision.refuse(Refusal.of(
                            ErrorCode.RATE_LIMITED,
                            "A space's signing key may be rotated at most " + MAX_RETIRED + " times in "
                                    + RETIREMENT.toMinutes() + " minutes. Retry in " + seconds + " seconds.")
                    .retryAfter(seconds));
        }
        SigningKeyPair current = sent.size() == 2 ? sent.get(0) : before.next();
        return changed(SigningKeys.Cause.ROTATED, new SigningKeys(current, sent.get(sent.size() - 1), retired));
    }

    /** A key that was retired meanwhile does not get its private half back. */
    private static Decision reseal(SigningKeys before, List<SigningKeyPair> sent) {
        UnaryOperator<SigningKeyPair> resealed = key -> sent.stream()
                .filter(other -> other.id().equals(key.id()))
                .findFirst()
                .map(other -> key.sealedAs(other.sealedPrivateKey()))
                .orElse(key);
        SigningKeys after =
                new SigningKeys(resealed.apply(before.current()), resealed.apply(before.next()), before.retired());
        return after.equals(before) ? Decision.accept() : changed(SigningKeys.Cause.RESEALED, after);
    }

    private static Decision changed(SigningKeys.Cause cause, SigningKeys keys) {
        return Decision.accept(
                new Change.SigningKeysChanged(cause, keys.current().id(), keys));
    }
}
