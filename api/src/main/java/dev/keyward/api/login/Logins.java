package dev.keyward.api.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.spaces.Space;
import java.text.ParseException;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/** Verifies login tokens for all spaces. Any thread may use it, and none waits on the network. */
public final class Logins implements AutoCloseable {
    private static final int MAX_TOKEN_CHARACTERS = 16 * 1024;
    private static final int MAX_REMEMBERED_TOKENS = 20_000;
    private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9_-]++\\.[A-Za-z0-9_-]++\\.[A-Za-z0-9_-]*+");

    private final Map<String, String> environment;
    private final InstantSource clock;
    private final LongSupplier nanoTime;
    private final Map<String, RemoteKeySet> keySets = new ConcurrentHashMap<>();
    private final Map<Space.Login, List<SigningKey>> fixedKeys = new ConcurrentHashMap<>();

    /** A signature can take a millisecond to verify, and a user sends the same one with every request. */
    private final Cache<Presented, Verified> verified =
            Caffeine.newBuilder().maximumSize(MAX_REMEMBERED_TOKENS).build();

    private final ExecutorService fetchers = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "keyward-key-sets");
        thread.setDaemon(true);
        return thread;
    });

    /**
     * A verified user.
     *
     * @param subject the token's {@code sub}, or the owner if it has none
     * @param admin whether the token has the space's admin claim
     */
    public record Login(String subject, String owner, boolean admin) {}

    /** Takes the variables that a {@code secretEnv} may name. */
    public Logins(Map<String, String> environment) {
        this(environment, InstantSource.system(), System::nanoTime);
    }

    Logins(Map<String, String> environment, InstantSource clock, LongSupplier nanoTime) {
        this.environment = Map.copyOf(environment);
        this.clock = clock;
        this.nanoTime = nanoTime;
    }

    /** Whether it has the form of a JWT. It may still be an imported key. */
    private static boolean looksLikeToken(String text) {
        return text.length() <= MAX_TOKEN_CHARACTERS && TOKEN.matcher(text).matches();
    }

    /** The issuer that a token names, unverified: good only for choosing the spaces to try. */
    public static Optional<String> claimedIssuer(String token) {
        return parse(token).map(parsed -> parsed.claims().getIssuer());
    }

    /** Refuses a space whose {@code login.publicKeyPem} could verify nothing, or is too weak. */
    public static void requireUsable(Space space) {
        Space.Login rules = space.login();
        if (rules != null && rules.publicKeyPem() != null) {
            SigningKey.ofPem(rules.publicKeyPem());
        }
    }

    /**
     * The user of a token that is valid in this space now.
     *
     * @throws RefusedException {@link ErrorCode#UNAVAILABLE} if the token may be valid but this node lacks the space's
     *     keys: an outage is not a bad token
     */
    public Optional<Login> verify(Space space, String token) {
        Space.Login rules = space.login();
        if (rules == null) {
            return Optional.empty();
        }
        long nowMillis = clock.millis();
        Presented presented = new Presented(rules, Digest.of(token.getBytes(UTF_8)));
        Verified known = verified.getIfPresent(presented);
        if (known != null && nowMillis < known.expiresAtMillis() && keys(rules).contains(known.key())) {
            return Optional.of(known.login());
        }
        Parsed parsed = parse(token).orElse(null);
        Optional<Login> login = parsed == null ? Optional.empty() : Claims.read(parsed.claims(), rules, nowMillis);
        if (parsed == null || login.isEmpty()) {
            return Optional.empty();
        }
        for (SigningKey key : keys(rules)) {
            if (key.signed(parsed.token())) {
                verified.put(presented, new Verified(login.get(), Claims.expiresAtMillis(parsed.claims()), key));
                return login;
            }
        }
        if (rules.jwksUrl() != null) {
            keySet(rules.jwksUrl()).refreshSoon();
        }
        return Optional.empty();
    }

    /** Starts the fetches of key sets that are due, and forgets the keys of all but these spaces. Call it every second. */
    public void refresh(Collection<Space> spaces) {
        Set<Space.Login> inUse = new HashSet<>();
        Set<String> urls = new HashSet<>();
        for (Space space : spaces) {
            Space.Login rules = space.login();
            if (rules != null) {
                inUse.add(rules);
                if (rules.jwksUrl() != null && urls.add(rules.jwksUrl())) {
                    keySet(rules.jwksUrl()).refreshIfDue();
                }
            }
        }
        fixedKeys.keySet().retainAll(inUse);
        keySets.keySet().retainAll(urls);
    }

    @Override
    public void close() {
        fetchers.shutdownNow();
    }

    private List<SigningKey> keys(Space.Login rules) {
        if (rules.jwksUrl() == null) {
            return fixedKeys.computeIfAbsent(rules, absent -> List.of(fixedKey(absent)));
        }
        RemoteKeySet keySet = keySet(rules.jwksUrl());
        List<SigningKey> keys = keySet.keys();
        if (keys == null) {
            keySet.refreshIfDue();
            throw unavailable("it has not been able to fetch the space's login.jwksUrl yet. Retry shortly");
        }
        return keys;
    }

    private SigningKey fixedKey(Space.Login rules) {
        if (rules.publicKeyPem() == null) {
            return SigningKey.ofSecret(environment.getOrDefault(rules.secretEnv(), ""))
                    .orElseThrow(() -> unavailable("its operator must set " + rules.secretEnv()
                            + " to a secret of at least " + SigningKey.MIN_SECRET_BYTES + " bytes"));
        }
        try {
            return SigningKey.ofPem(rules.publicKeyPem());
        } catch (RefusedException e) {
            throw unavailable("its operator must replace the space's login.publicKeyPem");
        }
    }

    private RemoteKeySet keySet(String url) {
        return keySets.computeIfAbsent(url, absent -> new RemoteKeySet(absent, this::inBackground, nanoTime));
    }

    private void inBackground(Runnable fetch) {
        try {
            fetchers.execute(fetch);
        } catch (RejectedExecutionException closed) {
            // The node is stopping, and needs no newer keys.
        }
    }

    /** Unsigned and encrypted tokens do not parse, and neither do those that demand an extension. */
    private static Optional<Parsed> parse(String token) {
        if (!looksLikeToken(token)) {
            return Optional.empty();
        }
        try {
            SignedJWT signed = SignedJWT.parse(token);
            return signed.getHeader().getCriticalParams() == null
                    ? Optional.of(new Parsed(signed, signed.getJWTClaimsSet()))
                    : Optional.empty();
        } catch (ParseException | RuntimeException malformed) {
            return Optional.empty();
        }
    }

    private static RefusedException unavailable(String why) {
        return new RefusedException(ErrorCode.UNAVAILABLE, "This node cannot verify login tokens: " + why + ".");
    }

    private record Parsed(SignedJWT token, JWTClaimsSet claims) {}

    private record Presented(Space.Login rules, Digest token) {}

    /** Holds only while the key that verified it is still one of the space's. */
    private record Verified(Login login, long expiresAtMillis, SigningKey key) {}
}
