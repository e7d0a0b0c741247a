package dev.keyward.proxy.retries;

import static java.util.Objects.requireNonNull;

import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.api.http.SlowCallerWatch;
import dev.keyward.proxy.forward.Admission;
import dev.keyward.proxy.forward.OpenRequests;
import dev.keyward.proxy.forward.Pump;
import dev.keyward.proxy.forward.StreamWatch;
import dev.keyward.proxy.headers.ApiAnswers;
import dev.keyward.proxy.replays.Claim;
import dev.keyward.proxy.replays.KeptAnswer;
import dev.keyward.proxy.replays.ReplayLog;
import dev.keyward.proxy.replays.Step;
import dev.keyward.proxy.replays.WriteState;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.spaces.Space;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.WorkerUtils;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/** One request with an idempotency key, until it is forwarded, replayed or refused. It lives on its I/O thread. */
final class Attempt implements Pump.Listener, OpenRequests.Open {
    private static final HttpString REPLAYED = new HttpString("Idempotent-Replayed");
    private static final long WAIT_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long LISTEN_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final long LONGEST_PAUSE_MILLIS = 200;

    private final Retries retries;
    private final Admission admission;
    private final Claim claim;
    private final Runnable leave;
    private final XnioIoThread thread;
    private final StreamWatch watch;
    private final HashedBody body;
    private @Nullable Runnable afterBody;
    private long waitingSinceNanos;
    private long heardOffset = -1;
    private long heardAtNanos;
    private long pauseMillis = 2;
    private boolean asking;
    private boolean over;

    /** {@code leave} gives its place back. */
    Attempt(Retries retries, Admission admission, Claim claim, Runnable leave) {
        this.retries = retries;
        this.admission = admission;
        this.claim = claim;
        this.leave = leave;
        this.thread = admission.exchange().getIoThread();
        this.watch = new StreamWatch(admission);
        this.body = new HashedBody(admission.exchange(), this);
    }

    void start() {
        retries.forwarder.open().add(thread, this);
        Pump pump = body.pump();
        if (pump == null) {
            read();
        } else {
            pump.run();
        }
    }

    /** Enough of the body is here. */
    @Override
    public void read() {
        if (!asking) {
            asking = true;
            waitingSinceNanos = System.nanoTime();
            then(retries.replays.log(), log -> ask(log, true));
        }
    }

    @Override
    public void full() {
        read();
    }

    @Override
    public void delivered() {
        requireNonNull(afterBody).run();
    }

    @Override
    public void sourceFailed() {
        cancel();
    }

    @Override
    public void look(long nowNanos) {
        Pump pump = body.pump();
        boolean stalled = pump != null
                && pump.isStarved()
                && watch.stillForNanos(pump.progress(), nowNanos)
                        > retries.forwarder.timeout().toNanos();
        if (stalled || watch.hasLostAccess(nowNanos)) {
            cancel();
        }
    }

    @Override
    public boolean isStream() {
        return false;
    }

    @Override
    public void cancel() {
        if (!over) {
            finish();
            admission.hangUp();
        }
    }

    private void ask(ReplayLog log, boolean first) {
        if (over) {
            return;
        }
        var unused = log.claim(claim, first)
                .whenCompleteAsync(
                        (found, failure) -> {
                            if (failure != null) {
                                fail(failure);
                            } else if (found.isPresent() && found.get().holder().equals(claim)) {
                                forward(log);
                            } else if (!over) {
                                found.ifPresentOrElse(state -> follow(log, state), () -> askLater(log));
                            }
                        },
                        thread);
    }

    private void forward(ReplayLog log) {
        ErrorAnswer unpaid = over ? null : admission.pay();
        if (unpaid != null) {
            finish();
            admission.refuse(unpaid);
        }
        if (over) {
            var unused = log.end(claim, Step.RELEASED);
            return;
        }
        over = true;
        retries.outcomes.accept(RetryOutcome.FORWARDED);
        String owner = requireNonNull(admission.owner());
        retries.forwarder.forward(
                admission,
                body.pump(),
                new FirstAnswer(log, claim, body, thread, bytes -> retries.limit.hold(owner, bytes), leave));
        retries.forwarder.open().remove(thread, this);
    }

    /** Another attempt holds the write. */
    private void follow(ReplayLog log, WriteState state) {
        if (!state.holder().target().equals(claim.target())) {
            refuse(RetryRefusal.OTHER_TARGET);
            return;
        }
        switch (state.step()) {
            case ANSWERED ->
                then(
                        log.answerOf(state),
                        kept -> kept.ifPresentOrElse(this::compare, () -> refuse(RetryRefusal.OTHER_SEAL)));
            case TIMED_OUT -> refuse(RetryRefusal.TIMED_OUT);
            case INTERRUPTED -> refuse(RetryRefusal.INTERRUPTED);
            case TOO_LARGE -> refuse(RetryRefusal.TOO_LARGE);
            case CLAIMED, RUNNING, RELEASED -> {
                if (hasFallenSilent(state)) {
                    refuse(RetryRefusal.PROXY_DIED);
                } else {
                    askLater(log);
                }
            }
        }
    }

    /** The broker's clock may differ from this node's, so this attempt must also have missed a renewal itself. */
    private boolean hasFallenSilent(WriteState state) {
        if (state.offset() != heardOffset) {
            heardOffset = state.offset();
            heardAtNanos = System.nanoTime();
        }
        return state.isAbandoned(System.currentTimeMillis()) && System.nanoTime() - heardAtNanos > LISTEN_NANOS;
    }

    private void askLater(ReplayLog log) {
        if (System.nanoTime() - waitingSinceNanos >= WAIT_NANOS) {
            refuse(RetryRefusal.IN_PROGRESS);
            return;
        }
        pauseMillis = Math.min(2 * pauseMillis, LONGEST_PAUSE_MILLIS);
        WorkerUtils.executeAfter(thread, () -> ask(log, false), pauseMillis, TimeUnit.MILLISECONDS);
    }

    private void compare(KeptAnswer kept) {
        boolean anyBody = kept.requestBody() == null
                || requireNonNull(admission.space().gateway().idempotency()).onChangedBody()
                        == Space.OnChangedBody.REPLAY;
        afterBody = () -> {
            if (anyBody || body.digest().equals(kept.requestBody())) {
                replay(kept);
            } else {
                refuse(RetryRefusal.OTHER_BODY);
            }
        };
        Pump pump = body.pump();
        if (pump == null) {
            afterBody.run();
        } else {
            pump.discard();
        }
    }

    private void replay(KeptAnswer kept) {
        finish();
        retries.outcomes.accept(RetryOutcome.REPLAYED);
        admission.replayed();
        if (!admission.canAnswer()) {
            admission.hangUp();
            return;
        }
        HeaderMap headers = new HeaderMap();
        kept.headers().forEach(header -> headers.add(new HttpString(header.name()), header.value()));
        headers.put(Headers.CONTENT_LENGTH, kept.body().length).put(REPLAYED, "true");
        HttpServerExchange exchange = admission.exchange();
        ApiAnswers.copy(headers, exchange.setStatusCode(kept.status()).getResponseHeaders());
        SlowCallerWatch.resume(exchange);
        exchange.getResponseSender().send(ByteBuffer.wrap(kept.body()));
    }

    private <T> void then(CompletableFuture<T> step, Consumer<T> next) {
        var unused = step.whenCompleteAsync(
                (result, failure) -> {
                    if (failure != null) {
                        fail(failure);
                    } else if (!over) {
                        next.accept(result);
                    }
                },
                thread);
    }

    private void fail(Throwable failure) {
        if (!over) {
            finish();
            retries.outcomes.accept(RetryOutcome.UNAVAILABLE);
            admission.refuse(
                    failure instanceof RefusedException refused ? refused.refusal() : RetryRefusal.NO_LOG.refusal());
        }
    }

    private void refuse(RetryRefusal refusal) {
        finish();
        retries.refuse(admission, refusal);
    }

    private void finish() {
        over = true;
        Pump pump = body.pump();
        if (pump != null) {
            pump.stop();
        }
        leave.run();
        retries.forwarder.open().remove(thread, this);
    }
}
