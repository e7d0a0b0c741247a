package dev.keyward.app.serve;

import dev.keyward.api.access.PublicUrls;
import dev.keyward.api.leaks.GitHubKeys;
import dev.keyward.app.cluster.KafkaOptions;
import dev.keyward.app.logging.LogFormat;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.IpRanges;
import dev.keyward.verifier.VerifierSettings;
import dev.keyward.webhooks.http.AddressGuard;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code keyward serve}. */
public final class ServeFlags {
    private static final String OFF = "off";
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9})(ms|s|m|h|d)");
    private static final Pattern PUBLIC_URL =
            Pattern.compile("https?://[\\w.:\\[\\]-]+(?:/(\\w[\\w.-]*)(?:/\\w[\\w.-]*)*)?/?");

    /** Under one of these, a path that a gateway has shortened could not be told from one that it has not. */
    private static final List<String> OWN_PATHS = List.of(
            "v1",
            "api",
            "assets",
            "spaces",
            "portal",
            "fleet",
            "reference",
            "sign-in",
            "sign-out",
            "openapi.json",
            "healthz",
            "readyz",
            "metrics");

    private static final Duration LONGEST_CONFIRM_TIMEOUT = Duration.ofMinutes(1);

    @Option(
            names = "--roles",
            split = ",",
            paramLabel = "ROLE",
            description = "Any of kafka, registry, api, verifier. Default: all, without kafka if --kafka is given.")
    @Nullable
    List<Role> roles;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    ProxyFlags proxy;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            defaultValue = "keyward-data",
            description = "Default: keyward-data.")
    Path dataDir;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            defaultValue = "127.0.0.1",
            description = "For all HTTP ports. Default: 127.0.0.1.")
    String bind;

    @Option(names = "--admin-port", paramLabel = "PORT", defaultValue = "8080", description = "Default: 8080.")
    int adminPort;

    @Option(names = "--check-port", paramLabel = "PORT", defaultValue = "8081", description = "Default: 8081.")
    int checkPort;

    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            defaultValue = "" + KafkaOptions.EMBEDDED_PORT,
            description = "The embedded broker's; its controller takes the next. Default: 9092.")
    int kafkaPort;

    @Option(names = "--partitions", paramLabel = "N", description = "Of new topics, for good. Default: 4.")
    @Nullable
    Integer partitions;

    @Option(
            names = "--replication-factor",
            paramLabel = "N",
            description = "Of new topics. Default: one per broker, up to 3.")
    @Nullable
    Integer replicationFactor;

    @Option(
            names = "--node-id",
            paramLabel = "NAME",
            description = "Its name in the fleet. Default: one that is kept in the data dir.")
    @Nullable
    String nodeId;

    @Option(names = "--region", paramLabel = "NAME", defaultValue = "local", description = "Default: local.")
    String region;

    @Option(
            names = "--max-staleness",
            paramLabel = "TIME",
            defaultValue = "15m",
            description = "How long to answer checks once cut off from Kafka; off is for ever. Default: 15m.")
    String maxStaleness;

    @Option(
            names = "--confirm-timeout",
            paramLabel = "TIME",
            defaultValue = "2s",
            description = "How long a write waits for the verifiers. Default: 2s.")
    String confirmTimeout;

    @Option(
            names = "--cache-mib",
            paramLabel = "N",
            description =
                    "Bounds the verifier's caches, which grow with the keys in use. Default: a quarter of the memory, and at least 256.")
    @Nullable
    Integer cacheMib;

    @Option(
            names = "--log-format",
            paramLabel = "FORMAT",
            defaultValue = "TEXT",
            description = "Of the lines on standard error: text or json. Default: text.")
    LogFormat logFormat;

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "A PEM chain. All ports then speak HTTPS only.")
    @Nullable
    Path tlsCert;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its PEM key.")
    @Nullable
    Path tlsKey;

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            description =
                    "The admin port as browsers reach it, with a path if it has one. Default: the request's host.")
    @Nullable
    String publicUrl;

    @Option(
            names = "--public-check-url",
            paramLabel = "URL",
            description = "The check port, for the dashboard's curl lines. Default: that host, with --check-port.")
    @Nullable
    String publicCheckUrl;

    @Mixin
    SsoFlags sso;

    @Option(
            names = "--webhook-allow",
            split = ",",
            paramLabel = "RANGE",
            description =
                    "Address ranges that webhooks may call, also with HTTP. Default: only public addresses, with HTTPS.")
    @Nullable
    List<String> webhookAllow;

    @Option(
            names = "--github-keys-url",
            paramLabel = "URL",
            description =
                    "Where the keys that sign GitHub's leak reports are. Default: none, and no such report is taken.")
    @Nullable
    String githubKeysUrl;

    /** Throws an {@link IllegalArgumentException} that names the first flag at fault. */
    void validate() {
        require(
                kafka.isEmbedded() || !has(Role.KAFKA),
                "--roles cannot have kafka together with --kafka. Leave one out.");
        require(
                !kafka.isEmbedded() || has(Role.KAFKA),
                "--roles without kafka needs --kafka, the address of the cluster, such as 127.0.0.1:9092.");
        require(
                !kafka.isEmbedded() || !kafka.hasConfigFile(),
                "--kafka-config needs --kafka: the embedded broker takes no client settings.");
        require((tlsCert == null) == (tlsKey == null), "--tls-cert and --tls-key go together. Give both.");
        requireRange("--admin-port", adminPort, 0, 65_535);
        requireRange("--check-port", checkPort, 0, 65_535);
        requireRange("--kafka-port", kafkaPort, 1, 65_534);
        requireRange("--partitions", partitions, 1, KafkaOptions.MAX_PARTITIONS);
        requireRange("--replication-factor", replicationFactor, 1, 9);
        if (cacheMib != null) {
            requireRange("--cache-mib", cacheMib, 4, 1 << 20);
        }
        requireName("--node-id", nodeId);
        requireName("--region", region);
        requirePublicUrl(publicUrl);
        requireOrigin("--public-check-url", publicCheckUrl);
        require(
                githubKeysUrl == null || GitHubKeys.isTrustworthy(githubKeysUrl),
                "--github-keys-url must be an HTTPS address, or an HTTP one on loopback.");
        kafka.validate();
        require(
                proxy.settings() == null || has(Role.VERIFIER),
                "--upstream needs the verifier role. Add it to --roles.");
        sso.validate();
        var unusedGuard = webhookGuard();
        Duration staleness = stalenessBound();
        require(
                staleness == null
                        || (staleness.compareTo(VerifierSettings.SHORTEST_MAX_STALENESS) >= 0
                                && staleness.compareTo(VerifierSettings.LONGEST_MAX_STALENESS) <= 0),
                "--max-staleness must be from 1s to 30d, or off.");
        require(
                !confirmWait().isZero() && confirmWait().compareTo(LONGEST_CONFIRM_TIMEOUT) <= 0,
                "--confirm-timeout must be from 1ms to 1m.");
    }

    String basePath() {
        return addresses(checkPort, false).basePath();
    }

    PublicUrls addresses(int openCheckPort, boolean checkToken) {
        return new PublicUrls(
                tlsCert != null, openCheckPort, withoutSlash(publicUrl), withoutSlash(publicCheckUrl), checkToken);
    }

    AddressGuard webhookGuard() {
        List<String> ranges = Stream.ofNullable(webhookAllow)
                .flatMap(List::stream)
                .filter(range -> !range.isBlank())
                .toList();
        try {
            return new AddressGuard(IpRanges.read(InputValue.of("--webhook-allow", ranges)));
        } catch (RefusedException e) {
            throw new IllegalArgumentException(
                    "--webhook-allow must be up to 100 addresses or CIDR ranges, such as 10.0.0.0/8.", e);
        }
    }

    @Nullable
    GitHubKeys githubKeys(Map<String, String> environment) {
        return githubKeysUrl == null ? null : GitHubKeys.at(URI.create(githubKeysUrl), environment);
    }

    boolean has(Role role) {
        return roles == null ? role != Role.KAFKA || kafka.isEmbedded() : roles.contains(role);
    }

    @Nullable
    Duration stalenessBound() {
        return maxStaleness.equals(OFF) ? null : duration("--max-staleness", maxStaleness);
    }

    Duration confirmWait() {
        return duration("--confirm-timeout", confirmTimeout);
    }

    static Duration duration(String flag, String text) {
        Matcher parts = DURATION.matcher(text);
        require(parts.matches(), flag + " must be a whole number and a unit (ms, s, m, h or d), such as 30s.");
        return Duration.of(
                Long.parseLong(parts.group(1)),
                switch (parts.group(2)) {
                    case "ms" -> ChronoUnit.MILLIS;
                    case "s" -> ChronoUnit.SECONDS;
                    case "m" -> ChronoUnit.MINUTES;
                    case "h" -> ChronoUnit.HOURS;
                    default -> ChronoUnit.DAYS;
                });
    }

    static void requireRange(String flag, @Nullable Integer value, int min, int max) {
        require(value == null || (value >= min && value <= max), flag + " must be from " + min + " to " + max + ".");
    }

    private static @Nullable String withoutSlash(@Nullable String url) {
        return url == null ? null : url.replaceFirst("/$", "");
    }

    private static void requirePublicUrl(@Nullable String value) {
        if (value == null) {
            return;
        }
        Matcher url = PUBLIC_URL.matcher(value);
        require(
                value.length() <= 300 && url.matches(),
                "--public-url must be an address of up to 300 characters, such as https://example.com/keyward. Its path"
                        + " may have letters, digits, dots, _ and -.");
        require(
                url.group(1) == null || !OWN_PATHS.contains(url.group(1)),
                "The path of --public-url cannot start with /" + url.group(1)
                        + ", which Keyward itself serves. Choose another, such as /keyward.");
    }

    private static void requireOrigin(String flag, @Nullable String value) {
        require(
                value == null || value.matches("https?://[\\w.:\\[\\]-]+/?"),
                flag + " must be an address with no path, such as https://keys.example.com.");
    }

    private static void requireName(String flag, @Nullable String value) {
        require(
                value == null || NAME.matcher(value).matches(),
                flag + " must be 1 to 100 letters, digits, dots, _ or -.");
    }

    static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
