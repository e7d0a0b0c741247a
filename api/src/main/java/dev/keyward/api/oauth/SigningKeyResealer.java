package dev.keyward.api.oauth;

import dev.keyward.api.access.Sealer;
import dev.keyward.api.access.SigningKeyVault;
import dev.keyward.api.metrics.Metrics;
import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.RequestOrigin;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.SigningKeys;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Puts the signing keys that the previous sealing key sealed under the current one. One thread runs it, again and again. */
public final class SigningKeyResealer implements Runnable {
    public static final Duration PAUSE = Duration.ofSeconds(1);

    private static final Duration AGAIN_AFTER = Duration.ofMinutes(1);

    private final ReadModel reads;
    private final CommandClient commands;
    private final SigningKeyVault vault;

    /** By space. During a rolling restart, nodes that have the sealing keys the other way round take turns, so these are slow. */
    private final Map<String, Long> resealedAtNanos = new HashMap<>();

    private volatile double underPreviousKey = Double.NaN;

    public SigningKeyResealer(ReadModel reads, CommandClient commands, Sealer sealer, Metrics metrics) {
        this.reads = reads;
        this.commands = commands;
        this.vault = new SigningKeyVault(sealer);
        metrics.gauge(
                "signing_keys_under_previous_key",
                "Signing keys that still need KEYWARD_SEALING_KEY_PREVIOUS.",
                () -> sealer.hasPreviousKey() ? underPreviousKey : 0);
    }

    @Override
    public void run() {
        try {
            if (reads.isLoaded()) {
                int found = 0;
                for (ConfiguredSpace space : reads.spaces()) {
                    found += reseal(space.space().id());
                }
                underPreviousKey = found;
            }
        } catch (RefusedException outage) {
            // The next run tries again.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns how many of the space's keys were under the previous key. */
    private int reseal(String space) throws InterruptedException {
        SigningKeys keys = reads.ledger().signingKeys(space);
        List<SigningKeyPair> resealed = keys == null
                ? List.of()
                : keys.all().stream()
                        .flatMap(pair -> vault.reseal(space, pair).stream())
                        .toList();
        Long last = resealedAtNanos.get(space);
        if (!resealed.isEmpty() && (last == null || System.nanoTime() - last > AGAIN_AFTER.toNanos())) {
            RequestOrigin origin = new RequestOrigin(Actor.SYSTEM, "req_" + Base32.random(20), Instant.now());
            var unused = commands.write(
                            ChainId.ofSpace(space),
                            origin,
                            null,
                            new Action.ChangeSigningKeys(SigningKeys.Cause.RESEALED, resealed))
                    .reply()
                    .resultOrThrow();
            resealedAtNanos.put(space, System.nanoTime());
        }
        return resealed.size();
    }
}
