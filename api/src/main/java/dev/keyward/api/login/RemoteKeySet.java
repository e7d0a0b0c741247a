package dev.keyward.api.login;

import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The keys at one {@code jwksUrl}, as last fetched. Fetches run in the background, one at a time.
 *
 * <p>Anyone can send a token that no key verifies. Such tokens share one fetch in each {@link #PAUSE}. They wait for the
 * end of a pause only until a few fetches in a row have found nothing new: from then on they are most likely forged.
 */
final class RemoteKeySet {
    static final Duration REFRESH = Duration.ofMinutes(5);

    /** The least time between the fetches that tokens or failures cause. */
    static final Duration PAUSE = Duration.ofSeconds(2);

    /** How long keys outlive their issuer's outage. They cannot for ever: one may have been withdrawn. */
    static final Duration MAX_AGE = Duration.ofHours(24);

    static final int MAX_FETCHES_IN_VAIN = 3;

    /** After this long without a fetch that a token caused, those in vain are forgotten. */
    static final Duration CALM = PAUSE.multipliedBy(3);

    private static final Logger LOG = LoggerFactory.getLogger(RemoteKeySet.class);

    private final URI url;
    private final RemoteDocument source;
    private final Executor background;
    private final LongSupplier nanoTime;
    private volatile @Nullable Fetched fetched;

    // The rest is guarded by this object's lock, which is never held while the network is used.
    private CompletableFuture<@Nullable Void> nextEnd = new CompletableFuture<>();
    private boolean fetching;
    private boolean wanted;
    private boolean failing;
    private boolean timerSet;
    private int fetchesInVain;
    private long triedAtNanos;
    private long pausedAtNanos;

    RemoteKeySet(String url, ProxyVariables proxies, Executor background, LongSupplier nanoTime) {
        this.url = URI.create(url);
        this.source = new RemoteDocument(this.url, proxies);
        this.background = background;
        this.nanoTime = nanoTime;
        this.triedAtNanos = nanoTime.getAsLong() - REFRESH.toNanos();
        this.pausedAtNanos = triedAtNanos;
    }

    /** The same list until the issuer changes it; null if there is none to trust. */
    @Nullable
    List<SigningKey> keys() {
        Fetched last = fetched;
        return last == null || hasPassed(MAX_AGE, last.atNanos()) ? null : last.keys();
    }

    /** Asks for a fetch ahead of time, because a token may be signed with a new key. */
    void refreshSoon() {
        synchronized (this) {
            wanted = true;
        }
        refreshIfDue();
    }

    void refreshIfDue() {
        boolean early;
        synchronized (this) {
            early = wanted || failing;
            if (fetching || !(early ? hasPassed(PAUSE, pausedAtNanos) : hasPassed(REFRESH, triedAtNanos))) {
                return;
            }
            if (hasPassed(CALM, pausedAtNanos)) {
                fetchesInVain = 0;
            }
            fetching = true;
            wanted = false;
            triedAtNanos = nanoTime.getAsLong();
            pausedAtNanos = early ? triedAtNanos : pausedAtNanos;
        }
        background.execute(() -> fetch(early));
    }

    /**
     * For a token that came at {@code sinceNanos} and that none of the keys {@code tried} verifies: what to wait for
     * before it is tried again, or null if waiting is of no use.
     */
    @Nullable
    CompletableFuture<?> awaitedSince(long sinceNanos, @Nullable List<SigningKey> tried) {
        CompletableFuture<?> end;
        synchronized (this) {
            if (!isSame(keys(), tried)) {
                return CompletableFuture.completedFuture(null);
            }
            if (!fetching && triedAtNanos - sinceNanos >= 0) {
                return null;
            }
            end = failing ? null : nextEnd;
            wanted |= !fetching;
            long pauseLeftNanos = PAUSE.toNanos() - (nanoTime.getAsLong() - pausedAtNanos);
            if (!fetching && pauseLeftNanos > 0) {
                if (failing || fetchesInVain >= MAX_FETCHES_IN_VAIN) {
                    return null;
                }
                refreshAfter(pauseLeftNanos);
            }
        }
        refreshIfDue();
        return end;
    }

    /** Whether these are the very same result of a fetch. */
    @SuppressWarnings({"ReferenceEquality", "UndefinedEquals"})
    static boolean isSame(@Nullable List<SigningKey> one, @Nullable List<SigningKey> other) {
        return one == other;
    }

    private void refreshAfter(long nanos) {
        if (!timerSet) {
            timerSet = true;
            CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, background)
                    .execute(() -> {
                        synchronized (this) {
                            timerSet = false;
                        }
                        refreshIfDue();
                    });
        }
    }

    private void fetch(boolean early) {
        boolean changed = false;
        String failure = null;
        try {
            changed = keep(source.fetch());
        } catch (ParseException e) {
            failure = "it is neither a JSON Web Key Set nor a map from key id to PEM";
        } catch (IOException | RuntimeException e) {
            failure = e.toString();
        } finally {
            end(early, changed, failure);
        }
    }

    /** Says whether the document has changed. */
    private boolean keep(String document) throws ParseException {
        Fetched last = fetched;
        if (last != null && last.document().equals(document)) {
            fetched = new Fetched(document, last.keys(), nanoTime.getAsLong());
            return false;
        }
        List<SigningKey> keys = KeySetDocument.read(document);
        if (keys.isEmpty() && (last == null || !last.keys().isEmpty())) {
            LOG.warn("The key set at {} has no usable signing key, so its logins are refused.", url);
        }
        fetched = new Fetched(document, keys, nanoTime.getAsLong());
        return true;
    }

    private void end(boolean early, boolean changed, @Nullable String failure) {
        CompletableFuture<@Nullable Void> ended;
        boolean wasFailing;
        synchronized (this) {
            wasFailing = failing;
            failing = failure != null;
            fetching = false;
            fetchesInVain = changed ? 0 : Math.min(MAX_FETCHES_IN_VAIN, fetchesInVain + (early ? 1 : 0));
            ended = nextEnd;
            nextEnd = new CompletableFuture<>();
        }
        if (failure != null && !wasFailing) {
            LOG.warn("Cannot fetch the key set at {}, and will keep trying: {}", url, failure);
        }
        ended.complete(null);
    }

    private boolean hasPassed(Duration time, long sinceNanos) {
        return nanoTime.getAsLong() - sinceNanos >= time.toNanos();
    }

    private record Fetched(String document, List<SigningKey> keys, long atNanos) {}
}
