package dev.keyward.proxy.retries;

import dev.keyward.proxy.forward.AnswerRecorder;
import dev.keyward.proxy.forward.Failure;
import dev.keyward.proxy.headers.ApiAnswers;
import dev.keyward.proxy.replays.Claim;
import dev.keyward.proxy.replays.KeptAnswer;
import dev.keyward.proxy.replays.ReplayLog;
import dev.keyward.proxy.replays.Step;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.StatusCodes;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.xnio.XnioIoThread;

/** Records what the API says to the attempt that won, and stores exactly one outcome for it. */
final class FirstAnswer implements AnswerRecorder {
    private static final int MAX_HEADER_CHARACTERS = 64 * 1024;

    /** The client gets the answer's end once it is stored, so that no retry knows less. An outage must not withhold it. */
    private static final long STORING_MILLIS = 2_000;

    private final ReplayLog log;
    private final Claim claim;
    private final HashedBody request;
    private final XnioIoThread thread;
    private final LongConsumer hold;
    private final Runnable leave;
    private final List<KeptAnswer.Header> headers = new ArrayList<>();
    private ByteArrayOutputStream body = new ByteArrayOutputStream();
    private @Nullable CompletableFuture<?> stored;
    private int status;
    private long heldBytes;
    private boolean whole;

    FirstAnswer(
            ReplayLog log, Claim claim, HashedBody request, XnioIoThread thread, LongConsumer hold, Runnable leave) {
        this.log = log;
        this.claim = claim;
        this.request = request;
        this.thread = thread;
        this.hold = hold;
        this.leave = leave;
    }

    @Override
    public void head(int answered, HeaderMap all) {
        status = answered;
        long characters = 0;
        for (HeaderValues values : all) {
            for (String value : values) {
                headers.add(new KeptAnswer.Header(values.getHeaderName().toString(), value));
                characters += values.getHeaderName().length() + value.length();
            }
        }
        if (status == StatusCodes.TOO_MANY_REQUESTS || status == StatusCodes.SERVICE_UNAVAILABLE) {
            end(Step.RELEASED);
        } else if (characters > MAX_HEADER_CHARACTERS || ApiAnswers.length(all) > MAX_BODY_BYTES) {
            end(Step.TOO_LARGE);
        }
    }

    @Override
    public void body(ByteBuffer bytes) {
        if (stored != null) {
            return;
        }
        if (body.size() + bytes.remaining() > MAX_BODY_BYTES) {
            end(Step.TOO_LARGE);
            return;
        }
        byte[] piece = new byte[bytes.remaining()];
        bytes.get(piece);
        body.writeBytes(piece);
        heldBytes += piece.length;
        hold.accept(piece.length);
    }

    @Override
    public boolean isRecording() {
        return stored == null && !whole;
    }

    @Override
    public void ended(Runnable deliver) {
        whole = true;
        if (stored == null && request.isRead()) {
            keep();
        }
        if (stored == null) {
            // The API answered before the request's end, and its client may wait for that answer before it sends more.
            deliver.run();
            return;
        }
        var unused = stored.orTimeout(STORING_MILLIS, TimeUnit.MILLISECONDS)
                .whenCompleteAsync((offset, failure) -> deliver.run(), thread);
    }

    @Override
    public void closed(@Nullable Failure failure) {
        if (stored == null && whole) {
            keep();
        } else if (stored == null) {
            end(
                    failure == Failure.UNREACHED
                            ? Step.RELEASED
                            : failure == Failure.TIMED_OUT ? Step.TIMED_OUT : Step.INTERRUPTED);
        }
        hold.accept(-heldBytes);
        leave.run();
    }

    private void keep() {
        stored = log.keep(
                claim, new KeptAnswer(request.isRead() ? request.digest() : null, status, headers, body.toByteArray()));
        body = new ByteArrayOutputStream(0);
    }

    private void end(Step outcome) {
        stored = log.end(claim, outcome);
        body = new ByteArrayOutputStream(0);
    }
}
