package dev.keyward.proxy.forward;

import static java.util.Objects.requireNonNull;

import dev.keyward.proxy.headers.ApiAnswers;
import dev.keyward.proxy.headers.ApiRequests;
import io.undertow.client.ClientExchange;
import io.undertow.server.Connectors;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.xnio.channels.EmptyStreamSourceChannel;
import org.xnio.channels.StreamSourceChannel;

/** One request on its way: the upload and the download run side by side, and it is over when both are. */
final class Forwarding implements ApiCall.Listener, OpenRequests.Open {
    private final Forwarder forwarder;
    private final Admission admission;
    private final HttpServerExchange exchange;
    private final @Nullable AnswerRecorder recorder;
    private final ApiCall api;
    private final StreamWatch watch;
    private @Nullable Pump upload;
    private @Nullable Pump download;
    private boolean uploaded;
    private boolean downloaded;
    private boolean reusable = true;
    private boolean endless;
    private boolean clientLeft;
    private boolean over;

    Forwarding(Forwarder forwarder, Admission admission, @Nullable Pump body, @Nullable AnswerRecorder recorder) {
        this.forwarder = forwarder;
        this.admission = admission;
        this.exchange = admission.exchange();
        this.recorder = recorder;
        this.upload = body;
        this.uploaded = ApiRequests.bodyLength(exchange) == 0;
        this.api = new ApiCall(admission, forwarder.upstreams(), this);
        this.watch = new StreamWatch(admission);
    }

    void start() {
        forwarder.open().add(exchange.getIoThread(), this);
        if (upload != null) {
            upload.listen(new Upload());
        }
        api.start();
    }

    @Override
    public void connected(ClientExchange call) {
        if (!uploaded) {
            upload = upload != null ? upload : Pump.ofRequest(exchange, new Upload());
            upload.into(call.getRequestChannel());
        }
    }

    @Override
    public void answered(ClientExchange call) {
        int status = call.getResponse().getResponseCode();
        HeaderMap headers = call.getResponse().getResponseHeaders();
        boolean upgrades = status == StatusCodes.SWITCHING_PROTOCOLS
                && admission.request().getRequestHeaders().contains(Headers.UPGRADE)
                && "websocket".equalsIgnoreCase(headers.getFirst(Headers.UPGRADE));
        if (!upgrades && !ApiAnswers.isClear(status, headers)) {
            failed(Failure.MALFORMED);
            return;
        }
        // Undertow would wait for the body that such an answer describes, and never has.
        boolean phantomBody = !Connectors.isEntityBodyAllowed(status)
                && (headers.contains(Headers.TRANSFER_ENCODING) || ApiAnswers.length(headers) > 0);
        ApiAnswers.removeHopByHop(headers);
        admission.answered(headers);
        if (recorder != null) {
            recorder.head(status, headers);
        }
        clientLeft = !admission.canAnswer();
        if (!clientLeft) {
            ApiAnswers.copy(headers, exchange.setStatusCode(status).getResponseHeaders());
        }
        if (clientLeft && !isRecording()) {
            cancel();
        } else if (upgrades) {
            upgrade();
        } else if (phantomBody) {
            reusable = false;
            download(new EmptyStreamSourceChannel(exchange.getIoThread()), 0);
        } else {
            boolean bodiless =
                    exchange.getRequestMethod().equals(Methods.HEAD) || !Connectors.isEntityBodyAllowed(status);
            download(call.getResponseChannel(), bodiless ? 0 : ApiAnswers.length(headers));
        }
    }

    @Override
    public void failed(Failure failure) {
        if (over) {
            return;
        }
        boolean seen = api.cut() || failure == Failure.BROKEN || download != null;
        close(seen ? failure : Failure.UNREACHED);
        if (failure == Failure.CANCELLED) {
            admission.hangUp();
        } else {
            forwarder.failures().accept(failure);
            admission.refuse(failure.refusal());
        }
    }

    @Override
    public void look(long nowNanos) {
        if (over) {
            return;
        }
        boolean uploading = upload != null && !upload.isRead();
        clientLeft |= !exchange.getConnection().isOpen();
        if ((clientLeft && (uploading || !isRecording()))
                || ((uploading || (endless && !clientLeft)) && watch.hasLostAccess(nowNanos))) {
            cancel();
            return;
        }
        if (download == null && !api.isConnected()) {
            api.limitConnecting(nowNanos, forwarder.timeout());
            return;
        }
        long progress = 1 + (upload == null ? 0 : upload.progress()) + (download == null ? 0 : 1 + download.progress());
        Duration limit = download == null || downloaded ? forwarder.timeout() : forwarder.silence();
        if (watch.stillForNanos(progress, nowNanos) > limit.toNanos()) {
            boolean byClient = downloaded || (upload != null && uploading && upload.isStarved());
            failed(byClient ? Failure.CANCELLED : Failure.TIMED_OUT);
        }
    }

    @Override
    public boolean isStream() {
        return endless && !isRecording();
    }

    @Override
    public void cancel() {
        failed(Failure.CANCELLED);
    }

    private void download(StreamSourceChannel source, long length) {
        endless = length < 0;
        Pump pump = new Pump(source, length, exchange.getConnection(), new Download());
        download = pump;
        if (recorder != null) {
            pump.tap(recorder::body);
            pump.readAhead(AnswerRecorder.MAX_BODY_BYTES);
        }
        if (clientLeft) {
            pump.discard();
        } else {
            pump.into(exchange.getResponseChannel());
        }
    }

    private void upgrade() {
        try {
            Tunnel.open(forwarder, admission, api.upgrade());
            close(null);
        } catch (IOException e) {
            failed(Failure.BROKEN);
        }
    }

    private boolean isRecording() {
        return recorder != null && recorder.isRecording();
    }

    private void finishIfDone() {
        if (!uploaded || !downloaded || over) {
            return;
        }
        releaseApi();
        close(null);
        if (clientLeft) {
            admission.hangUp();
        } else {
            exchange.endExchange();
        }
    }

    private void releaseApi() {
        if (reusable) {
            api.release();
        } else {
            api.cut();
        }
    }

    private void close(@Nullable Failure failure) {
        over = true;
        if (upload != null) {
            upload.stop();
        }
        if (download != null) {
            download.stop();
        }
        if (recorder != null) {
            recorder.closed(failure);
        }
        forwarder.open().remove(exchange.getIoThread(), this);
    }

    private final class Upload implements Pump.Listener {
        @Override
        public void delivered() {
            uploaded = true;
            finishIfDone();
        }

        @Override
        public void sourceFailed() {
            cancel();
        }

        /** The API may have answered before it closed, as with 413. */
        @Override
        public void sinkFailed() {
            reusable = false;
        }
    }

    private final class Download implements Pump.Listener {
        @Override
        public void read() {
            if (uploaded) {
                releaseApi();
            }
            if (recorder != null) {
                Pump pump = requireNonNull(download);
                pump.hold();
                recorder.ended(pump::release);
            }
        }

        @Override
        public void delivered() {
            downloaded = true;
            finishIfDone();
        }

        @Override
        public void sourceFailed() {
            failed(Failure.BROKEN);
        }

        @Override
        public void sinkFailed() {
            clientLeft = true;
            if (!isRecording()) {
                cancel();
            }
        }
    }
}
