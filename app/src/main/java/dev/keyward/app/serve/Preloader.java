package dev.keyward.app.serve;

import dev.keyward.kafka.follow.LocalStore;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.spaces.SpaceFile;
import dev.keyward.schemas.state.StateCodec;
import dev.keyward.schemas.state.StateRecord;
import java.util.concurrent.CompletableFuture;

/** Unpacking RocksDB and preparing Jackson take a fifth of a verifier's start, and need not wait for Kafka. */
final class Preloader {
    private Preloader() {}

    static void start() {
        var unused = CompletableFuture.runAsync(() -> {
            LocalStore.loadLibrary();
            StateRecord space =
                    new StateRecord.OfSpace(SpaceFile.read("any", Json.object().put("keyPrefix", "kw_")));
            var unusedCopy = StateCodec.decode(StateCodec.key(space), StateCodec.value(space));
        });
    }
}
