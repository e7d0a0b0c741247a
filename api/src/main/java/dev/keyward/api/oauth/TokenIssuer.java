package dev.keyward.api.oauth;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.keyward.api.access.SigningKeyVault;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.spaces.EffectiveScopes;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Scopes;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.tokens.OAuthAnswers;
import dev.keyward.schemas.tokens.SigningKeyPair;
import dev.keyward.schemas.tokens.SigningKeys;
import dev.keyward.schemas.tokens.TokenForm;
import dev.keyward.verifier.Verifier;
import dev.keyward.verifier.replica.SpacePolicy;
import dev.keyward.verifier.tokens.AccessToken;
import dev.keyward.verifier.tokens.TokenCodec;
import java.security.PrivateKey;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Signs access tokens for keys that have passed their check. It writes nothing. */
final class TokenIssuer {
    static final String BEARER = "Bearer";

    private static final int MAX_OPEN_KEYS = 1_000;
    private static final int ID_CHARACTERS = 20;

    private record Signer(TokenCodec codec, PrivateKey privateKey) {}

    private final Verifier verifier;
    private final ReadModel reads;
    private final SigningKeyVault vault;

    /** By the signing key's id. */
    private final Cache<String, Signer> signers = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_OPEN_KEYS)
            .build();

    TokenIssuer(Verifier verifier, ReadModel reads, SigningKeyVault vault) {
        this.verifier = verifier;
        this.reads = reads;
        this.vault = vault;
    }

    OAuthAnswers.IssuedToken issue(SpacePolicy space, StateRecord.OfSecret key, EffectiveScopes scopes, String issuer)
            throws InterruptedException {
        Space.Tokens settings = requireNonNull(space.file().tokens());
        Signer signer = signer(space);
        long now = Instant.now().getEpochSecond();
        AccessToken token = new AccessToken(
                key.digest(),
                Base32.random(ID_CHARACTERS),
                issuer,
                settings.audience(),
                now,
                endOf(key, now + settings.lifetimeSeconds()),
                String.join(" ", scopes.names()));
        JWTClaimsSet others = new JWTClaimsSet.Builder()
                .subject(key.owner())
                .claim("client_id", key.keyId().value())
                .claim("denied_scope", deniedScope(scopes))
                .build();
        String signed = signer.codec().write(token, others, settings.typ(), signer.privateKey());
        if (signed.length() > TokenForm.MAX_CHARACTERS) {
            throw Refusal.invalid(
                            "scope",
                            "must name fewer scopes: a token may have at most " + TokenForm.MAX_CHARACTERS
                                    + " characters.")
                    .exception();
        }
        return new OAuthAnswers.IssuedToken(signed, BEARER, Math.max(0, token.expiresAt() - now), token.scope());
    }

    /** The key's scopes, or those of them that holding the requested ones would give. */
    static EffectiveScopes scopesFor(Space space, EffectiveScopes ofKey, @Nullable String requested) {
        if (requested == null || requested.isBlank()) {
            return ofKey;
        }
        List<String> names =
                Stream.of(requested.strip().split(" +", -1)).distinct().toList();
        if (names.size() > Scopes.MAX_PER_LIST) {
            throw Refusal.invalid("scope", "may name at most " + Scopes.MAX_PER_LIST + " scopes.")
                    .exception();
        }
        for (String name : names) {
            Scopes.readNameOrPattern(InputValue.of("scope", name));
            if (ofKey.narrowedTo(List.of(name)).names().isEmpty()) {
                throw Refusal.invalid(
                                "scope", "names '" + Redaction.quotable(name) + "', which the key lacks. Ask for less.")
                        .exception();
            }
        }
        List<String> named = ofKey.narrowedTo(names).names();
        return ofKey.narrowedTo(
                new ScopeRules(space).resolve(named, List.of(), false).names());
    }

    /** The epoch second at which a secret stops working by itself, or {@code latest}. */
    static long endOf(StateRecord.OfSecret key, long latest) {
        return Stream.of(key.expiresAt(), key.graceEndsAt())
                .filter(Objects::nonNull)
                .mapToLong(Instant::getEpochSecond)
                .reduce(latest, Math::min);
    }

    static @Nullable String deniedScope(EffectiveScopes scopes) {
        return scopes.exceptions().isEmpty() ? null : String.join(" ", scopes.exceptions());
    }

    /** This node's verifier says which key signs, so none signs with the old one after a rotation is confirmed. */
    private Signer signer(SpacePolicy space) throws InterruptedException {
        List<TokenCodec> keys = verifier.signingKeys(space);
        Signer known =
                keys.isEmpty() ? null : signers.getIfPresent(keys.get(0).pair().id());
        if (known != null) {
            return known;
        }
        String id = space.file().id();
        var unused = reads.catchUp();
        SigningKeys stored = reads.ledger().signingKeys(id);
        if (stored == null) {
            throw new RefusedException(
                    ErrorCode.UNAVAILABLE,
                    "The space has no signing key yet. Retry. If this lasts, its operator must apply its file again.");
        }
        boolean storeIsBehind =
                !keys.isEmpty() && keys.get(0).pair().id().equals(stored.next().id());
        SigningKeyPair pair = storeIsBehind ? stored.next() : stored.current();
        PrivateKey privateKey = vault.open(id, pair)
                .orElseThrow(
                        () -> new RefusedException(
                                ErrorCode.UNAVAILABLE,
                                "The space's signing key was sealed under another KEYWARD_SEALING_KEY. Its operator must supply that key, or rotate the signing key."));
        return signers.get(pair.id(), absent -> new Signer(new TokenCodec(pair), privateKey));
    }
}
