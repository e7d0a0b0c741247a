package dev.keyward.api.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.keyward.api.login.LoginOutcome.Cause;
import dev.keyward.api.login.LoginOutcome.Refused;
import dev.keyward.schemas.errors.Refusal;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.spaces.Space;
import dev.keyward.schemas.tokens.TokenForm;
import java.text.ParseException;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Verifies login tokens for all spaces. Any thread may use it, and none waits on the network. */
public final class Logins implements AutoCloseable {
    private static final int MAX_TOKEN_CHARACTERS = 16 * 1024;
    private static final int MAX_REMEMBERED_TOKENS = 20_000;
    private static final int MAX_REMEMBERED_REFUSALS = 2_000;
    private static final Pattern TOKEN = Pattern.compile("[A-Za-z0-9_-]++\\.[A-Za-z0-9_-]++\\.[A-Za-z0-9_-]*+");
    private static final Refused NO_TOKEN = new Refused(
            Cause.NO_TOKEN, "The bearer value is neither a known API key nor a login token, which is a signed JWT.");
    private static final Refused BAD_SIGNATURE = Refused.because(
            Cause.SIGNATURE, "has a signature that none of the space's login keys verifies. Log in again.");

    private final Map<String, String> environment;
    private final ProxyVariables proxies;
    private final InstantSource clock;
    private final LongSupplier nanoTime;
    private final Map<String, RemoteKeySet> keySets = new ConcurrentHashMap<>();
    private final Map<Space.Login, List<SigningKey>> fixedKeys = new ConcurrentHashMap<>();

    /** A signature can take a millisecond to verify, and a user sends the same one with every request. */
    private final Cache<Presented, Verified> verified =
            Caffeine.newBuilder().maximumSize(MAX_REMEMBERED_TOKENS).build();

    /** A refused token is looked at several times on its way, and must not cost a signature check each time. */
    private final Cache<Presented, List<SigningKey>> triedInVain =
            Caffeine.newBuilder().maximumSize(MAX_REMEMBERED_REFUSALS).build();

    private final ExecutorService fetchers = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "keyward-key-sets");
        thread.setDaemon(true);
        return thread;
    });

    /**
     * A verified user.
     *
     * @param subject the token's {@code sub}, or the owner if it has none
     * @param adminClaim its section's admin claim, if the token has it
     */
    public record Login(String subject, String owner, Space.@Nullable AdminClaim adminClaim) implements LoginOutcome {
        public boolean admin() {
            return adminClaim != null;
        }
    }

    /** Takes the variables that a {@code secretEnv} may name, and those of a proxy. */
    public Logins(Map<String, String> environment) {
        this(environment, InstantSource.system(), System::nanoTime);
    }

    Logins(Map<String, String> environment, InstantSource clock, LongSupplier nanoTime) {
        this.environment = Map.copyOf(environment);
        this.proxies = new ProxyVariables(environment);
        this.clock = clock;
        this.nanoTime = nanoTime;
    }

    /** Whether it has the form of a JWT. It may still be an imported key. An access token is no login, whoever trusts its issuer. */
    private static boolean looksLikeToken(String text) {
        return text.length() <= MAX_TOKEN_CHARACTERS
                && !TokenForm.matches(text)
                && TOKEN.matcher(text).matches();
    }

    /** Whether it can be read as a signed JWT, valid or not. */
    public static boolean isToken(String text) {
        return parse(text).isPresent();
    }

    /** The issuer that a token names, unverified: good only for choosing the spaces to try. */
    public static Optional<String> claimedIssuer(String token) {
        return parse(token).map(parsed -> parsed.claims().getIssuer());
    }

    /** Refuses a space with a {@code publicKeyPem} that could verify nothing, or is too weak. */
    public static void requireUsable(Space space) {
        List<Space.Login> sections = space.logins();
        for (int i = 0; i < sections.size(); i++) {
            String pem = sections.get(i).publicKeyPem();
            try {
                if (pem != null) {
                    SigningKey.ofPem(pem);
                }
            } catch (RefusedException e) {
                String field = (i == 0 ? "login" : "extraLogins[" + (i - 1) + "]") + ".publicKeyPem";
                throw new Refusal(
                                e.refusal().code(),
                                e.refusal().message().replace("login.publicKeyPem", field),
                                field,
                                null)
                        .exception();
            }
        }
    }

    /** Whether a token is valid in this space now. One that no key of a key set verifies causes an early fetch. */
    public LoginOutcome check(Space space, String token) {
        Judged judged = judge(space, token);
        if (judged.keySetToFetch() != null) {
            keySet(judged.keySetToFetch()).refreshSoon();
        }
        return judged.outcome();
    }

    /** As {@link #check}, but it causes no fetch. */
    public LoginOutcome peek(Space space, String token) {
        return judge(space, token).outcome();
    }

    /** Whether a token's issuer is one of this space's, or was most likely meant to be. */
    public static boolean isMeantFor(Space space, String issuer) {
        return space.logins().stream()
                .anyMatch(
                        rules -> rules.issuer().equals(issuer) || ClaimRules.differByLastSlash(rules.issuer(), issuer));
    }

    /** The end of a fetch that may make a token valid in one of these spaces; null if it is valid, or none can. */
    @Nullable
    CompletableFuture<?> awaitedFetch(List<Space> spaces, String token, long sinceNanos) {
        Map<String, @Nullable List<SigningKey>> tried = new HashMap<>();
        for (Space space : spaces) {
            Judged judged = judge(space, token);
            if (judged.outcome() instanceof Login) {
                return null;
            }
            if (judged.keySetToFetch() != null) {
                tried.put(judged.keySetToFetch(), judged.tried());
            }
        }
        CompletableFuture<?>[] fetches = tried.entrySet().stream()
                .map(set -> keySet(set.getKey()).awaitedSince(sinceNanos, set.getValue()))
                .filter(Objects::nonNull)
                .toArray(CompletableFuture<?>[]::new);
        return fetches.length == 0 ? null : CompletableFuture.anyOf(fetches);
    }

    long nanoTime() {
        return nanoTime.getAsLong();
    }

    /** Starts the fetches of key sets that are due, and forgets the keys of all but these spaces. Call it every second. */
    public void refresh(Collection<Space> spaces) {
        Set<Space.Login> inUse = new HashSet<>();
        Set<String> urls = new HashSet<>();
        for (Space space : spaces) {
            for (Space.Login rules : space.logins()) {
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

    private Judged judge(Space space, String token) {
        List<Space.Login> sections = space.logins();
        if (sections.isEmpty()) {
            return Judged.finalAs(NO_TOKEN);
        }
        long nowMillis = clock.millis();
        Presented presented = new Presented(sections, Digest.of(token.getBytes(UTF_8)));
        Verified known = verified.getIfPresent(presented);
        if (known != null && nowMillis < known.expiresAtMillis()) {
            List<SigningKey> keys = keys(known.rules());
            if (keys != null && keys.contains(known.key())) {
                return Judged.finalAs(known.login());
            }
        }
        Parsed parsed = parse(token).orElse(null);
        if (parsed == null) {
            return Judged.finalAs(NO_TOKEN);
        }
        Space.Login rules = ClaimRules.sectionFor(parsed.claims(), sections);
        LoginOutcome claimed = ClaimRules.read(parsed.claims(), rules, sections, nowMillis);
        if (!(claimed instanceof Login login)) {
            return Judged.finalAs(claimed);
        }
        List<SigningKey> keys = keys(rules);
        if (keys == null) {
            return new Judged(outage(rules), rules.jwksUrl(), null);
        }
        if (!RemoteKeySet.isSame(triedInVain.getIfPresent(presented), keys)) {
            for (SigningKey key : keys) {
                if (key.signed(parsed.token())) {
                    verified.put(
                            presented, new Verified(login, ClaimRules.expiresAtMillis(parsed.claims()), rules, key));
                    return Judged.finalAs(login);
                }
            }
            triedInVain.put(presented, keys);
        }
        return new Judged(BAD_SIGNATURE, rules.jwksUrl(), keys);
    }

    /** Null if this node lacks them. */
    private @Nullable List<SigningKey> keys(Space.Login rules) {
        if (rules.jwksUrl() != null) {
            return keySet(rules.jwksUrl()).keys();
        }
        List<SigningKey> keys = fixedKeys.computeIfAbsent(rules, this::readFixedKeys);
        return keys.isEmpty() ? null : keys;
    }

    private List<SigningKey> readFixedKeys(Space.Login rules) {
        if (rules.publicKeyPem() == null) {
            return SigningKey.ofSecret(environment.getOrDefault(rules.secretEnv(), ""));
        }
        try {
            return List.of(SigningKey.ofPem(rules.publicKeyPem()));
        } catch (RefusedException unusable) {
            return List.of();
        }
    }

    private RemoteKeySet keySet(String url) {
        return keySets.computeIfAbsent(url, absent -> new RemoteKeySet(absent, proxies, this::inBackground, nanoTime));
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

    private static Refused outage(Space.Login rules) {
        String why;
        if (rules.jwksUrl() != null) {
            why = "it has not been able to fetch the space's login.jwksUrl yet. Retry shortly";
        } else if (rules.publicKeyPem() != null) {
            why = "its operator must replace the space's login.publicKeyPem";
        } else {
            why = "its operator must set " + rules.secretEnv() + " to a secret of at least "
                    + SigningKey.MIN_SECRET_BYTES + " bytes";
        }
        return new Refused(Cause.OUTAGE, "This node cannot verify login tokens: " + why + ".");
    }

    private record Parsed(SignedJWT token, JWTClaimsSet claims) {}

    /** With all of a space's sections, since a new one can take a token, or its owner's name, from another. */
    private record Presented(List<Space.Login> sections, Digest token) {}

    /** An outcome, and the key set whose next fetch could change it. */
    private record Judged(
            LoginOutcome outcome,
            @Nullable String keySetToFetch,
            @Nullable List<SigningKey> tried) {
        static Judged finalAs(LoginOutcome outcome) {
            return new Judged(outcome, null, null);
        }
    }

    /** Holds only while the key that verified it is still one of the space's. */
    private record Verified(Login login, long expiresAtMillis, Space.Login rules, SigningKey key) {}
}
