package dev.keyward.schemas.spaces;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.FormatVersions;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.codec.Since;
import dev.keyward.schemas.codec.Versioned;
import dev.keyward.schemas.keys.LeakAction;
import dev.keyward.schemas.keys.RateLimit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A space file with every default filled in. {@link SpaceFile} reads one from a caller, and knows the fields
 * of a file by the components of these records.
 *
 * @param scopes the catalogue; null takes any scope
 * @param timeZone of calendar limits; null is UTC
 */
public record Space(
        String id,
        @Nullable String name,
        String keyPrefix,
        boolean enabled,
        @Nullable List<Scope> scopes,
        boolean wildcards,
        Map<String, List<String>> presets,
        List<String> defaultScopes,
        Keys keys,
        @Since(2) @Nullable Notices notices,
        @Since(2) @Nullable Leaks leaks,
        Owners owners,
        Limits limits,
        @Since(2) @Nullable Map<String, Plan> plans,
        @Since(2) @Nullable String timeZone,
        @Nullable Login login,
        @Since(2) @Nullable List<Login> extraLogins,
        @Since(2) @Nullable Tokens tokens,
        SelfService selfService,
        @Since(2) @Nullable Portal portal,
        Gateway gateway,
        List<CustomError> errors) {

    /** The space that exists from the first start. */
    public static final String DEFAULT = "default";

    /** The built-in space whose keys open the admin routes. */
    public static final String ADMIN = "_admin";

    /** The spaces that a new installation starts with. */
    public static List<Space> builtIn() {
        return List.of(open(DEFAULT, "Default", "kw_"), open(ADMIN, "Admin keys", "kwadmin_"));
    }

    private static Space open(String id, String name, String keyPrefix) {
        return SpaceFile.read(
                id, Json.object().put("name", name).put("keyPrefix", keyPrefix).put("wildcards", true));
    }

    /** {@code login}, then each of {@code extraLogins}. */
    public List<Login> logins() {
        if (login == null) {
            return List.of();
        }
        return extraLogins == null
                ? List.of(login)
                : Stream.concat(Stream.of(login), extraLogins.stream()).toList();
    }

    /** The entries of the catalogue that are in effect only for owners who are opted in. */
    public List<Scope> optInScopes() {
        return scopes == null
                ? List.of()
                : scopes.stream().filter(Scope::needsOptIn).toList();
    }

    public List<String> planNames() {
        return plans == null ? List.of() : List.copyOf(plans.keySet());
    }

    /** The plan of an owner whose own setting is {@code chosen}; null if it is on none. */
    public @Nullable String planOf(@Nullable String chosen) {
        return chosen != null ? chosen : owners.defaultPlan();
    }

    /** The limits of an owner on this plan, or on none, that has none of its own. */
    public List<RateLimit> limitsUnder(@Nullable String plan) {
        Plan terms = plans == null ? null : plans.get(plan);
        return terms == null || terms.limits() == null ? limits.perOwner() : terms.limits();
    }

    /** The cap on the keys of an owner on this plan, or on none; null if there is no cap. */
    public @Nullable Integer maxKeysUnder(@Nullable String plan) {
        Plan terms = plans == null ? null : plans.get(plan);
        return terms == null || terms.maxKeys() == null ? keys.maxPerOwner() : terms.maxKeys();
    }

    public boolean offersSelfService() {
        return login != null || selfService.manageScope() != null;
    }

    /** The first entry of {@code errors} that replaces the refusal with this code. */
    public Optional<CustomError> customError(String code) {
        return errors.stream().filter(error -> error.codes().contains(code)).findFirst();
    }

    /** An entry of the catalogue. Holding it also gives what {@code grants} names. */
    public record Scope(
            String name,
            @Nullable String description,
            List<String> grants,
            boolean adminOnly,
            @Since(2) @Nullable Boolean optIn) {
        public boolean needsOptIn() {
            return Boolean.TRUE.equals(optIn);
        }
    }

    /** Rules for making keys, and for disabling idle ones. */
    public record Keys(
            @Nullable Integer maxPerOwner,
            @Nullable Integer maxCreatedPerHour,
            Expiry expiry,
            @Nullable Integer maxLifetimeDays,
            @Since(2) @Nullable Integer disableAfterUnusedDays) {}

    /** What Keyward adds to the history by itself. At least one is set. */
    public record Notices(
            @Nullable Integer expiringDays,
            @Nullable List<Integer> quotaPercents,
            @Nullable Long creditsBelow) {}

    /** The space takes reports of leaked secrets. */
    public record Leaks(LeakAction action) {}

    /** Whether keys may, must or must not expire. */
    public enum Expiry {
        OPTIONAL,
        REQUIRED,
        NEVER;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** How owners start out. */
    public record Owners(
            boolean enabledByDefault, @Since(2) @Nullable String defaultPlan) {}

    /**
     * What the owners on a plan get.
     *
     * @param scopes the most that their keys can do; null is all
     * @param maxKeys null leaves it to {@link Keys#maxPerOwner}
     * @param limits null leaves them to {@link Limits#perOwner}
     */
    public record Plan(
            @Nullable List<String> scopes,
            @Nullable Integer maxKeys,
            @Nullable List<RateLimit> limits) {}

    /** Rate limits; an empty list is unlimited. */
    public record Limits(List<RateLimit> perKey, List<RateLimit> perOwner, List<RateLimit> anonymous) {}

    /**
     * How end users' login tokens are verified. Exactly one of the three key sources is set.
     *
     * @param audienceClaim null is {@code aud}
     * @param ownerPrefix goes before the names that this section's tokens give, and is kept from every other section
     */
    public record Login(
            String issuer,
            @Nullable String audience,
            String ownerClaim,
            @Nullable AdminClaim admin,
            @Nullable String jwksUrl,
            @Nullable String publicKeyPem,
            @Nullable String secretEnv,
            @Since(2) @Nullable String audienceClaim,
            @Since(2) @Nullable Boolean allowHttp,
            @Since(2) @Nullable String ownerPrefix) {}

    /** The claim that marks an administrator. {@code value} is text, a whole number or a boolean. */
    public record AdminClaim(
            String claim,
            JsonNode value,
            @Since(2) @Nullable Boolean alwaysEnabled) {}

    /** The space's keys can buy access tokens. {@code typ} goes in a token's header, and is one of {@link #TYPES}. */
    public record Tokens(String audience, int lifetimeSeconds, String typ) {
        public static final int MAX_LIFETIME_SECONDS = 3_600;
        public static final List<String> TYPES = List.of("at+jwt", "JWT");
    }

    /** How the self-service routes behave. */
    public record SelfService(
            @Nullable String manageScope,
            String secretField,
            @Nullable String versionHeader,
            @Since(2) @Nullable Boolean ownerSwitch,
            @Since(2) @Nullable Boolean listRevoked,
            @Since(2) @Nullable Boolean retriesPerOwner) {
        public boolean hasOwnerSwitch() {
            return Boolean.TRUE.equals(ownerSwitch);
        }

        public boolean hidesRevoked() {
            return Boolean.FALSE.equals(listRevoked);
        }

        public boolean sharesRetries() {
            return Boolean.TRUE.equals(retriesPerOwner);
        }
    }

    /**
     * How the key page looks. At least one is set.
     *
     * @param logo a PNG as a data URL
     * @param exampleUrl what the curl line of a new key calls
     */
    public record Portal(
            @Nullable String title,
            @Nullable String color,
            @Nullable String logo,
            @Nullable String returnUrl,
            @Nullable String exampleUrl) {
        public static final Portal PLAIN = new Portal(null, null, null, null, null);
    }

    /**
     * How the gateway routes behave.
     *
     * @param credentials entries that {@link KeyForm#of} reads
     * @param allowInPaths any of {@link #ENCODED_SLASH} and {@link #SEMICOLON}; null is neither
     */
    public record Gateway(
            List<String> credentials,
            boolean acceptLogins,
            boolean requireHttps,
            boolean allowPreflight,
            List<String> trustedProxies,
            @Since(2) @Nullable Idempotency idempotency,
            List<Route> routes,
            @Since(2) @Nullable Cors cors,
            @Since(2) @Nullable List<String> allowInPaths)
            implements Versioned {
        public static final String X_API_KEY = "x-api-key";
        public static final String BEARER = "bearer";
        public static final String ENCODED_SLASH = "%2F";
        public static final String SEMICOLON = ";";

        /** A stored entry that cannot be read makes its record unreadable, and not the checks that need it. */
        public Gateway {
            credentials.forEach(KeyForm::of);
        }

        public List<KeyForm> keyForms() {
            return credentials.stream().map(KeyForm::of).toList();
        }

        @Override
        public int formatVersion() {
            return Math.max(FormatVersions.ofParts(this), keyForms().stream().allMatch(KeyForm::isDefault) ? 1 : 2);
        }
    }

    /** The web pages that may call the API: exact origins, or {@link #ANY} alone. */
    public record Cors(List<String> origins) {

        public static final String ANY = "*";
    }

    /** Has the proxy answer a repeated write with its first answer. */
    public record Idempotency(OnChangedBody onChangedBody) {}

    /** What a retry gets whose body differs from the first attempt's. */
    public enum OnChangedBody {
        REFUSE,
        REPLAY;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A row of the route table.
     *
     * @param methods null is any
     * @param cost the units that a check spends; null is 1
     */
    public record Route(
            @Nullable List<String> methods,
            String path,
            List<String> scopes,
            boolean anonymous,
            boolean keys,
            @Since(2) @Nullable Integer cost)
            implements Versioned {
        public static final int MAX_COST = 1_000_000;

        /** The first version would ignore text after a parameter, and so let the route match more. */
        @Override
        public int formatVersion() {
            boolean hasSuffix = (path + "/").replace("}/", "").contains("}");
            return Math.max(FormatVersions.ofParts(this), hasSuffix ? 2 : 1);
        }
    }

    /** Replaces the status and body of the refusals with these codes. */
    public record CustomError(List<String> codes, int status, JsonNode body) {}
}
