package dev.keyward.verifier.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.tokens.TokenForm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Verifies access tokens, and remembers them so that each costs one RSA operation. What it remembers is only what a token
 * says, never a verdict: its key is looked up at every check. Any thread may use it.
 */
public final class TokenReader {
    /** Whoever has a token's header and claims can pass {@link TokenCodec#isBound}. This bounds what that costs. */
    static final int MAX_WRONG_SIGNATURES = 16;

    private static final long MAX_BYTES = 32L << 20;
    private static final int BYTES_PER_ENTRY = 600;
    private static final int MAX_REMEMBERED_SCOPES = 50_000;

    /** What is known of the tokens with one header. RS256 has one right signature, so only one of them is valid. */
    private sealed interface Seen {}

    private record Verified(Digest whole, AccessToken token) implements Seen {}

    private record Doubted(int wrongSignatures) implements Seen {}

    private record Narrowing(EffectiveScopes ofKey, String ofToken) {}

    private final Cache<String, Seen> byHeader;

    /** Most tokens hold one of a few sets of scopes, so they share the result. */
    private final Cache<Narrowing, EffectiveScopes> narrowed = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_REMEMBERED_SCOPES)
            .<Narrowing, EffectiveScopes>weigher((from, to) ->
                    10 + from.ofKey().names().size() + from.ofToken().length() / 16)
            .build();

    public TokenReader() {
        this(MAX_BYTES);
    }

    TokenReader(long maxBytes) {
        this.byHeader = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(maxBytes)
                .<String, Seen>weigher((header, seen) ->
                        BYTES_PER_ENTRY + (seen instanceof Verified known ? textBytes(known.token()) : 0))
                .build();
    }

    /** What the token says, expired or not; null unless one of these keys signed it. */
    public @Nullable AccessToken read(List<TokenCodec> keys, String token, long nowMillis) {
        TokenCodec key = keyOf(keys, token, nowMillis);
        int first = token.indexOf('.');
        int last = token.indexOf('.', first + 1);
        if (key == null || last < 0 || token.length() > TokenForm.MAX_CHARACTERS) {
            return null;
        }
        String header = token.substring(0, first);
        Seen seen = byHeader.getIfPresent(header);
        if (seen instanceof Verified known) {
            return known.whole().equals(Digest.of(token.getBytes(UTF_8))) ? known.token() : null;
        }
        if (seen instanceof Doubted doubted && doubted.wrongSignatures() >= MAX_WRONG_SIGNATURES) {
            return null;
        }
        String claims = token.substring(first + 1, last);
        if (!key.isBound(header, claims)) {
            return null;
        }
        AccessToken read = key.read(header, claims, token.substring(last + 1));
        if (read == null) {
            byHeader.asMap()
                    .merge(
                            header,
                            new Doubted(1),
                            (before, one) -> before instanceof Doubted doubted
                                    ? new Doubted(doubted.wrongSignatures() + 1)
                                    : before);
        } else {
            byHeader.put(header, new Verified(Digest.of(token.getBytes(UTF_8)), read));
        }
        return read;
    }

    /** The scopes that both a key and its token hold. */
    public EffectiveScopes narrow(EffectiveScopes ofKey, AccessToken token) {
        return narrowed.get(
                new Narrowing(ofKey, token.scope()),
                both -> both.ofKey()
                        .narrowedTo(
                                both.ofToken().isEmpty()
                                        ? List.of()
                                        : List.of(both.ofToken().split(" ", -1))));
    }

    long remembered() {
        byHeader.cleanUp();
        return byHeader.estimatedSize();
    }

    private static @Nullable TokenCodec keyOf(List<TokenCodec> keys, String token, long nowMillis) {
        for (int i = 0; i < keys.size(); i++) {
            TokenCodec key = keys.get(i);
            if (key.isNamedBy(token) && key.pair().isInForceAt(nowMillis)) {
                return key;
            }
        }
        return null;
    }

    private static int textBytes(AccessToken token) {
        return 2
                * (token.issuer().length()
                        + token.audience().length()
                        + token.scope().length());
    }
}
