package dev.keyward.cli.keys;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.cli.options.ClientOptions;
import dev.keyward.cli.options.FlagValues;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.requests.SettingsPatch;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The settings of a key that both create and update take. */
final class KeySettingsOptions {
    @Mixin
    KeyTextOptions texts;

    @Option(
            names = {"--scopes", "--scope"},
            paramLabel = "A,B",
            description = "The scopes that it holds.")
    @Nullable
    List<String> scopes;

    @Option(names = "--preset", paramLabel = "NAME", description = "One of the space's lists, in place of --scopes.")
    @Nullable
    String preset;

    @Option(
            names = "--expires-at",
            paramLabel = "TIME",
            description = "Such as 2031-05-01T10:00:00Z, or a date, which means its end in UTC.")
    @Nullable
    String expiresAt;

    @Option(
            names = "--expires-in",
            paramLabel = "SPAN",
            converter = FlagValues.Span.class,
            description = "In place of --expires-at: this long from now, such as 12h or 30d.")
    @Nullable
    Duration expiresIn;

    @Option(
            names = "--meta",
            paramLabel = "JSON",
            converter = FlagValues.JsonObject.class,
            description = "An object that checks return. An update merges it into the one there.")
    @Nullable
    JsonNode meta;

    @Option(
            names = "--limits",
            paramLabel = "RATES",
            converter = FlagValues.RateLimits.class,
            description = "In place of the space's rate limits: 60/1m,5000/1d, or none for unlimited.")
    FlagValues.@Nullable LimitList limits;

    @Option(names = "--allowed-ips", paramLabel = "CIDR,CIDR", description = "The only addresses that may use it.")
    @Nullable
    List<String> allowedIps;

    SettingsPatch patch(ClientOptions client) {
        return texts.patch()
                .withGiven(KeyField.SCOPES, FlagValues.words(scopes))
                .withGiven(KeyField.PRESET, preset)
                .withGiven(KeyField.EXPIRES_AT, expiry(client))
                .withGiven(KeyField.META, meta)
                .withGiven(KeyField.LIMITS, limits)
                .withGiven(KeyField.ALLOWED_IPS, FlagValues.words(allowedIps));
    }

    /** Where one of the two flags is typed and the other comes from a variable, the typed one wins. */
    private @Nullable String expiry(ClientOptions client) {
        if (expiresIn == null) {
            return expiresAt;
        }
        boolean spanTyped = client.isTyped("--expires-in");
        if (expiresAt != null && spanTyped == client.isTyped("--expires-at")) {
            throw client.wrongUsage("Give --expires-at or --expires-in, not both.");
        }
        return expiresAt == null || spanTyped ? expiresIn.toString() : expiresAt;
    }
}
