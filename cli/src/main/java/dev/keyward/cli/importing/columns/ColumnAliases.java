package dev.keyward.cli.importing.columns;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What other systems call the fields, as patterns over {@link ImportField#plain} headings. Ignoring a column that
 * restricts a key would let the key do more than it could before, so those have the most.
 */
final class ColumnAliases {
    /** Headings of the seconds that a key has left. */
    static final String DURATION = "(ttl|expiresin|lifetime)(seconds)?";

    /** What may stand before a restriction's name: the key, what it belongs to, or an object that holds its settings. */
    private static final String HOLDER = "(key|apikey|token|user|owner|consumer|account|customer|client|app|api|org"
            + "|organi[sz]ation|tenant|workspace|team|project|identity|attributes|settings|config|restrictions|policy)?";

    private static final Map<ImportField, Pattern> ALIASES = Map.ofEntries(
            Map.entry(ImportField.SCOPES, Pattern.compile("scope|(allowed|granted)scopes|permissions?|abilities")),
            Map.entry(
                    ImportField.ALLOWED_IPS,
                    Pattern.compile(HOLDER + "((ips?|cidrs?)(white|allow)list|ip(restrictions?|ranges)|cidrs|cidrblocks"
                            + "|(allow(ed)?|(white|allow)list(ed)?|permitted|trusted|authori[sz]ed)(source|client)?"
                            + "(ips?|ipaddress(es)?|ipranges?|addresses|cidrs?|networks?|subnets?))")),
            Map.entry(
                    ImportField.EXPIRES_AT,
                    Pattern.compile(HOLDER
                            + "((expires?|expiry|expiration)(at|on|date|time|datetime|timestamp)?|expired(at|on)|exp"
                            + "|(valid|active)(until|to|till|through|thru)|notafter|ends(at|on)|" + DURATION
                            + ")(utc|ms?)?")),
            Map.entry(ImportField.ENABLED, Pattern.compile(HOLDER + "(is)?(active|enabled|valid)")),
            Map.entry(
                    ImportField.DISABLED,
                    Pattern.compile(HOLDER
                            + "(is)?((disabled|suspended|inactive|deactivated|blocked|banned|locked|paused|frozen|archived"
                            + "|compromised|leaked)(at|on)?|expired)")),
            Map.entry(
                    ImportField.REVOKED,
                    Pattern.compile(HOLDER
                            + "(is|date|soft)?(revoked|deleted|revocation|deletion|removed|invalidated|destroyed|discarded)"
                            + "(at|atm|atms|on|date|time|timestamp)?(utc)?|deletetime")),
            Map.entry(ImportField.STATUS, Pattern.compile("(key)?state|" + HOLDER + "status")),
            Map.entry(
                    ImportField.REMAINING,
                    Pattern.compile(
                            "remaining(requests|uses|credits|calls)|(requests|uses|credits|calls)(left|remaining)")),
            Map.entry(ImportField.REFILL_AMOUNT, Pattern.compile("creditsrefillamount")),
            Map.entry(ImportField.REFILL_INTERVAL, Pattern.compile("creditsrefillinterval")),
            Map.entry(ImportField.REFILL_DAY, Pattern.compile("(credits)?refill(refill)?day")),
            Map.entry(ImportField.CONFIG_ID, Pattern.compile("keyauthid|keyspace(id)?|wsid")));

    private ColumnAliases() {}

    /** The field that a heading is another name of. */
    static Optional<ImportField> fieldOf(String heading) {
        String plain = ImportField.plain(heading);
        return ImportField.all().stream()
                .filter(field -> {
                    Pattern aliases = ALIASES.get(field);
                    return aliases != null && aliases.matcher(plain).matches();
                })
                .findFirst();
    }
}
