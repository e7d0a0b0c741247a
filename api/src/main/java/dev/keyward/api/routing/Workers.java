package dev.keyward.api.routing;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.access.User;
import dev.keyward.api.http.AnswerWriter;
import dev.keyward.api.http.BodyReader;
import dev.keyward.api.http.RequestIds;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import io.undertow.server.HttpServerExchange;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jboss.threads.EnhancedQueueExecutor;

/** The threads of each {@link Lane}. They start when needed, and end when idle. */
public final class Workers implements AutoCloseable {
    private record Pool(Semaphore places, ExecutorService threads) {}

    private static final int PLACES_PER_OWNER = Lane.SELF_SERVICE.places() / 8;

    private final Map<Lane, Pool> pools = new EnumMap<>(Lane.class);
    private final Map<User.Share, Integer> underWay = new ConcurrentHashMap<>();

    public Workers() {
        for (Lane lane : Lane.values()) {
            // The JDK's pool starts a thread for every task until it is full, even while others are idle.
            ExecutorService threads = new EnhancedQueueExecutor.Builder()
                    .setMaximumPoolSize(lane.threads())
                    .setCorePoolSize(lane.threads())
                    .allowCoreThreadTimeOut(true)
                    .setKeepAliveTime(Duration.ofSeconds(30))
                    .setRegisterMBean(false)
                    .setThreadFactory(task -> {
                        Thread thread =
                                new Thread(task, "keyward-" + lane.name().toLowerCase(Locale.ROOT));
                        thread.setDaemon(true);
                        return thread;
                    })
                    .build();
            pools.put(lane, new Pool(new Semaphore(lane.places()), threads));
        }
    }

    /** Takes a place in the lane until the exchange ends, reads the body, and then runs {@code work} on a worker. */
    public void run(HttpServerExchange exchange, Lane lane, int maxBodyBytes, Consumer<byte[]> work) {
        Pool pool = takePlace(lane);
        // The place is held until both have ended: a client that hangs up does not stop its work.
        AtomicInteger holders = new AtomicInteger(1);
        Runnable leave = () -> {
            if (holders.decrementAndGet() == 0) {
                pool.places().release();
            }
        };
        exchange.addExchangeCompleteListener((ended, next) -> {
            leave.run();
            next.proceed();
        });
        BodyReader.read(
                exchange,
                maxBodyBytes,
                body -> exchange.dispatch(pool.threads(), dispatched -> {
                    if (holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0) {
                        try {
                            RequestIds.during(dispatched, () -> work.accept(body));
                        } catch (RuntimeException e) {
                            AnswerWriter.fail(dispatched, e);
                        } finally {
                            leave.run();
                        }
                    }
                }));
    }

    /**
     * For a caller with no credential, who must not decide how long a place is held: it is taken once the body is in,
     * and given back when the work ends, whether or not the answer has been read.
     */
    public void runForStranger(HttpServerExchange exchange, Lane lane, int maxBodyBytes, Consumer<byte[]> work) {
        BodyReader.read(exchange, maxBodyBytes, body -> runForStranger(exchange, lane, () -> work.accept(body)));
    }

    /** The same, once the body has been read. */
    public void runForStranger(HttpServerExchange exchange, Lane lane, Runnable work) {
        Pool pool = takePlace(lane);
        exchange.dispatch(pool.threads(), dispatched -> {
            try {
                RequestIds.during(dispatched, work);
            } catch (RuntimeException e) {
                AnswerWriter.fail(dispatched, e);
            } finally {
                pool.places().release();
            }
        });
    }

    private Pool takePlace(Lane lane) {
        Pool pool = requireNonNull(pools.get(lane));
        if (!pool.places().tryAcquire()) {
            throw Refusal.of(
                            ErrorCode.UNAVAILABLE,
                            "This node has too many such requests under way, and did nothing. Retry, or ask another.")
                    .retryAfter(1)
                    .exception();
        }
        return pool;
    }

    /** Counts an end user's request against their owner until it ends, so that no owner can fill the lane of all. */
    public void takeShare(HttpServerExchange exchange, User user) {
        User.Share owner = user.share();
        int count = underWay.merge(owner, 1, Integer::sum);
        exchange.addExchangeCompleteListener((ended, next) -> {
            underWay.computeIfPresent(owner, (same, left) -> left == 1 ? null : left - 1);
            next.proceed();
        });
        if (count > PLACES_PER_OWNER) {
            throw Refusal.of(
                            ErrorCode.RATE_LIMITED,
                            "An owner may have at most " + PLACES_PER_OWNER
                                    + " requests under way. Send fewer at once.")
                    .retryAfter(1)
                    .exception();
        }
    }

    /** The share of the lane's places that are taken. */
    public double fullness(Lane lane) {
        return 1 - (double) requireNonNull(pools.get(lane)).places().availablePermits() / lane.places();
    }

    @Override
    public void close() {
        pools.values().forEach(pool -> pool.threads().shutdownNow());
    }
}
