package dev.keyward.app.importing;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a column can hold: the fields of the route, and the marks by which other systems take a key out of use. */
enum Field {
    KEY("key"),
    SHA256("sha256"),
    OWNER("owner"),
    NAME("name"),
    DESCRIPTION("description"),
    SCOPES("scopes", "scope|(allowed|granted)scopes|permissions?|abilities"),
    PRESET("preset"),
    META("meta"),
    LIMITS("limits"),
    PREFIX("prefix"),
    CREATED_AT("createdAt"),
    LAST_USED_AT("lastUsedAt"),
    // Ignoring one of these would let a key do more than it could before, so their usual other names count too.
    ALLOWED_IPS(
            "allowedIps",
            Field.HOLDER + "((ips?|cidrs?)(white|allow)list|ip(restrictions?|ranges)|cidrs|cidrblocks"
                    + "|(allow(ed)?|(white|allow)list(ed)?|permitted|trusted|authori[sz]ed)(source|client)?"
                    + "(ips?|ipaddress(es)?|ipranges?|addresses|cidrs?|networks?|subnets?))"),
    EXPIRES_AT(
            "expiresAt",
            Field.HOLDER + "((expires?|expiry|expiration)(at|on|date|time|datetime|timestamp)?|expired(at|on)|exp"
                    + "|(valid|active)(until|to|till|through|thru)|notafter|ends(at|on)|" + Field.DURATION
                    + ")(utc|ms?)?"),
    ENABLED("enabled", Field.HOLDER + "(is)?(active|enabled|valid)"),
    DISABLED(
            "disabled",
            Field.HOLDER + "(is)?((disabled|suspended|inactive|deactivated|blocked|banned|locked|paused|frozen|archived"
                    + "|compromised|leaked)(at|on)?|expired)"),
    REVOKED(
            "revoked",
            Field.HOLDER
                    + "(is|date|soft)?(revoked|deleted|revocation|deletion|removed|invalidated|destroyed|discarded)"
                    + "(at|atm|atms|on|date|time|timestamp)?(utc)?|deletetime"),
    STATUS("status", "(key)?state|" + Field.HOLDER + "status"),
    REMAINING("remaining", "remaining(requests|uses|credits|calls)|(requests|uses|credits|calls)(left|remaining)"),
    REFILL_AMOUNT("refillAmount", "creditsrefillamount"),
    REFILL_INTERVAL("refillInterval"),
    RATE_LIMIT_ENABLED("rateLimitEnabled"),
    RATE_LIMIT_MAX("rateLimitMax"),
    RATE_LIMIT_WINDOW("rateLimitTimeWindow"),
    /** Which set of keys a key belongs to, where the source accepts each set in another place. */
    CONFIG_ID("configId", "keyauthid|keyspace(id)?|wsid");

    /** Headings of the seconds that a key has left. */
    static final String DURATION = "(ttl|expiresin|lifetime)(seconds)?";

    /** What may stand before a restriction's name: the key, what it belongs to, or an object that holds its settings. */
    private static final String HOLDER = "(key|apikey|token|user|owner|consumer|account|customer|client|app|api|org"
            + "|organi[sz]ation|tenant|workspace|team|project|identity|attributes|settings|config|restrictions|policy)?";

    private final String label;
    private final @Nullable Pattern otherNames;

    Field(String label) {
        this.label = label;
        this.otherNames = null;
    }

    Field(String label, String otherNames) {
        this.label = label;
        this.otherNames = Pattern.compile(otherNames);
    }

    /** A heading less its letter case, spaces and punctuation. */
    static String plain(String heading) {
        StringBuilder plain = new StringBuilder();
        heading.toLowerCase(Locale.ROOT)
                .codePoints()
                .filter(Character::isLetterOrDigit)
                .forEach(plain::appendCodePoint);
        return plain.toString();
    }

    static Optional<Field> named(String heading) {
        String plain = plain(heading);
        return Stream.of(values())
                .filter(field -> field.label.equalsIgnoreCase(plain))
                .findFirst();
    }

    static Optional<Field> alsoNamed(String heading) {
        String plain = plain(heading);
        return Stream.of(values())
                .filter(field -> field.otherNames != null
                        && field.otherNames.matcher(plain).matches())
                .findFirst();
    }

    String label() {
        return label;
    }

    /** A mark may stand in several columns, and each of them counts. */
    boolean isMark() {
        return this == ENABLED || this == DISABLED || this == REVOKED || this == STATUS;
    }
}
