package dev.keyward.api.leaks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.api.login.RemoteDocument;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.UnreadableRecordException;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The keys that sign the reports of GitHub's secret scanning. They are fetched only when a report needs them. Anyone
 * can name a key that does not exist, and GitHub limits its callers, so fetches come in small bursts at most.
 */
public final class GitHubKeys {
    static final int FETCHES_AT_ONCE = 5;
    static final Duration PER_FETCH = Duration.ofMinutes(2);
    static final Duration REFRESH = Duration.ofHours(1);

    /** How long keys outlive an outage of their source. One may have been withdrawn. */
    static final Duration MAX_AGE = Duration.ofHours(24);

    private static final Logger LOG = LoggerFactory.getLogger(GitHubKeys.class);
    private static final Pattern TRUSTWORTHY = Pattern.compile(
            "(?:https://[\\w.\\[\\]:-]+|http://(?:localhost|127(?:\\.\\d{1,3}){3}|\\[::1])(?::\\d{1,5})?)(?:/[\\w./~?=&-]*)?");

    interface Source {
        String fetch() throws IOException;
    }

    private final Source source;
    private final LongSupplier nanoTime;
    private Map<String, PublicKey> keys = Map.of();
    private long fetchedAtNanos;
    private boolean failing;

    /** Each fetch moves this on by {@link #PER_FETCH}, and none is made while it lies ahead. */
    private long mayFetchAtNanos;

    GitHubKeys(Source source, LongSupplier nanoTime) {
        this.source = source;
        this.nanoTime = nanoTime;
        this.fetchedAtNanos = nanoTime.getAsLong() - MAX_AGE.toNanos();
        this.mayFetchAtNanos = fetchedAtNanos;
    }

    public static GitHubKeys at(URI url, Map<String, String> environment) {
        return new GitHubKeys(new RemoteDocument(url, environment)::fetch, System::nanoTime);
    }

    /** Whether nobody on the way could put other keys in the answer from this address. */
    public static boolean isTrustworthy(String url) {
        try {
            return TRUSTWORTHY.matcher(url).matches() && URI.create(url).getHost() != null;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Throws a {@link RefusedException} unless the named key signed these bytes. It may wait for a fetch. */
    void requireSigned(byte[] body, String keyId, String signature) {
        PublicKey key = key(keyId);
        if (key == null || !verifies(key, body, signature)) {
            throw new RefusedException(
                    ErrorCode.UNAUTHORIZED,
                    "No key at --github-keys-url verifies the report's signature, and nothing was done.");
        }
    }

    private synchronized @Nullable PublicKey key(String id) {
        long nowNanos = nanoTime.getAsLong();
        boolean wanted = !keys.containsKey(id) || nowNanos - fetchedAtNanos >= REFRESH.toNanos();
        if (wanted && nowNanos - mayFetchAtNanos >= 0) {
            long savedNanos = Math.min(nowNanos - mayFetchAtNanos, PER_FETCH.toNanos() * (FETCHES_AT_ONCE - 1));
            mayFetchAtNanos = nowNanos - savedNanos + PER_FETCH.toNanos();
            fetch(nowNanos);
        }
        boolean tooOld = nowNanos - fetchedAtNanos >= MAX_AGE.toNanos();
        if (tooOld || (failing && !keys.containsKey(id))) {
            throw Refusal.of(
                            ErrorCode.UNAVAILABLE,
                            "The keys at --github-keys-url cannot be fetched now, and nothing was done. Retry.")
                    .retryAfter(PER_FETCH.toSeconds())
                    .exception();
        }
        return keys.get(id);
    }

    private void fetch(long nowNanos) {
        try {
            keys = read(source.fetch());
            fetchedAtNanos = nowNanos;
            failing = false;
        } catch (IOException | UnreadableRecordException e) {
            failing = true;
            LOG.warn("Cannot fetch the keys at --github-keys-url: {}", e.toString());
        }
    }

    /** A key of a kind that it does not know is left out, so that the others still serve. */
    private static Map<String, PublicKey> read(String document) throws IOException {
        Map<String, PublicKey> found = new HashMap<>();
        for (JsonNode entry :
                Json.read(document.getBytes(UTF_8), JsonNode.class).path("public_keys")) {
            try {
                byte[] der =
                        Base64.getDecoder().decode(entry.path("key").asText().replaceAll("-----[A-Z ]+-----|\\s", ""));
                found.put(
                        entry.path("key_identifier").asText(),
                        KeyFactory.getInstance("EC").generatePublic(new X509EncodedKeySpec(der)));
            } catch (GeneralSecurityException | IllegalArgumentException e) {
                LOG.warn("An entry at --github-keys-url is not an ECDSA key in PEM, and is left out.");
            }
        }
        if (found.isEmpty()) {
            throw new IOException("its public_keys hold no usable key");
        }
        return found;
    }

    private static boolean verifies(PublicKey key, byte[] body, String signature) {
        try {
            Signature ecdsa = Signature.getInstance("SHA256withECDSA");
            ecdsa.initVerify(key);
            ecdsa.update(body);
            return ecdsa.verify(Base64.getDecoder().decode(signature));
        } catch (GeneralSecurityException | IllegalArgumentException malformed) {
            return false;
        }
    }
}
