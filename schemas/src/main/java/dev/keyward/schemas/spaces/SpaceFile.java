package dev.keyward.schemas.spaces;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.input.Fields;
import dev.keyward.schemas.input.KeyInput;
import dev.keyward.schemas.input.Value;
import dev.keyward.schemas.keys.RateLimit;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a space file. A mistake is refused with the path of its field. */
public final class SpaceFile {
    /** The most live keys that an owner can have, whatever the space says. */
    public static final int MAX_KEYS_PER_OWNER = 100_000;

    static final Pattern ID = Pattern.compile("[a-z0-9][a-z0-9-]{0,62}");
    private static final Pattern KEY_PREFIX = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,31}");
    private static final Pattern FIELD_NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]{0,63}");
    private static final int MAX_SCOPES = 1_000;
    private static final int MAX_PRESETS = 100;

    /** Fields of an answer about a key, which the secret must not overwrite. */
    private static final Set<String> KEY_FIELDS = Set.of(
            "id",
            "space",
            "owner",
            "name",
            "description",
            "prefix",
            "scopes",
            "status",
            "enabled",
            "meta",
            "limits",
            "allowedIps",
            "createdAt",
            "expiresAt",
            "lastUsedAt",
            "revokedAt",
            "graceEndsAt",
            "propagation");

    private SpaceFile() {}

    /** Reads the file of the space {@code id}. */
    public static Space read(String id, JsonNode file) {
        Fields fields = Fields.of(
                withoutRemarks(file),
                "id",
                "name",
                "keyPrefix",
                "enabled",
                "scopes",
                "wildcards",
                "presets",
                "defaultScopes",
                "keys",
                "owners",
                "limits",
                "login",
                "selfService",
                "gateway",
                "errors");
        checkId(id, fields);
        boolean wildcards = fields.bool("wildcards", false);
        List<Space.Scope> scopes = fields.orNull("scopes", value -> scopes(id, value));
        ScopeRules rules = new ScopeRules(id, scopes, wildcards);
        Space.Login login = fields.orNull("login", LoginSection::read);
        Space space = new Space(
                id,
                fields.orNull("name", value -> value.text(KeyInput.MAX_NAME_CHARACTERS)),
                fields.required("keyPrefix").text(KEY_PREFIX, "1 to 32 letters, digits, _ or -, such as acme_"),
                fields.bool("enabled", true),
                scopes,
                wildcards,
                fields.optional("presets").map(value -> presets(value, rules)).orElse(Map.of()),
                fields.optional("defaultScopes").map(rules::readHeld).orElse(List.of()),
                keys(fields.section("keys", "maxPerOwner", "maxCreatedPerHour", "expiry", "maxLifetimeDays")),
                new Space.Owners(fields.section("owners", "enabledByDefault").bool("enabledByDefault", true)),
                limits(fields.section("limits", "perKey", "perOwner", "anonymous")),
                login,
                selfService(fields.section("selfService", "manageScope", "secretField", "versionHeader"), rules),
                GatewaySection.read(fields, rules, login != null),
                fields.optional("errors").map(SpaceFile::errors).orElse(List.of()));
        if (id.equals(Space.ADMIN) && space.offersSelfService()) {
            throw fields.at(login != null ? "login" : "selfService")
                    .invalid("cannot be set on the space of admin keys.");
        }
        return space;
    }

    /** The answer to a {@code PUT} can be sent again as a file. What it says about that write is no setting. */
    private static JsonNode withoutRemarks(JsonNode file) {
        if (!(file instanceof ObjectNode answer)) {
            return file;
        }
        ObjectNode settings = Json.object().setAll(answer);
        return settings.without(List.of("warnings", "propagation"));
    }

    private static void checkId(String id, Fields fields) {
        if (!id.equals(Space.ADMIN) && !ID.matcher(id).matches()) {
            throw fields.at("id").invalid("must be 1 to 63 lower-case letters, digits or -, and not start with -.");
        }
        if (fields.optional("id")
                .filter(value -> !id.equals(value.json().textValue()))
                .isPresent()) {
            throw fields.at("id").invalid("must be \"" + id + "\", as in the path, or be left out.");
        }
    }

    private static List<Space.Scope> scopes(String id, Value value) {
        List<Fields> entries =
                value.list(MAX_SCOPES, item -> item.fields("name", "description", "grants", "adminOnly"));
        if (entries.isEmpty()) {
            throw value.invalid("cannot be empty. Leave it out to take any scope.");
        }
        Map<String, Space.Scope> named = new LinkedHashMap<>();
        for (Fields entry : entries) {
            Space.Scope scope = scope(entry, List.of());
            if (named.put(scope.name(), scope) != null) {
                throw entry.at("name").invalid("is listed twice. Remove one.");
            }
        }
        // A grant may name a scope further down, so grants are read once all names are known.
        ScopeRules rules = new ScopeRules(id, List.copyOf(named.values()), true);
        return entries.stream()
                .map(entry -> scope(
                        entry, entry.optional("grants").map(rules::readPatterns).orElse(List.of())))
                .toList();
    }

    private static Space.Scope scope(Fields entry, List<String> grants) {
        return new Space.Scope(
                Scopes.readName(entry.required("name")),
                entry.orNull("description", value -> value.text(KeyInput.MAX_DESCRIPTION_CHARACTERS)),
                grants,
                entry.bool("adminOnly", false));
    }

    private static Map<String, List<String>> presets(Value value, ScopeRules rules) {
        if (value.object().size() > MAX_PRESETS) {
            throw value.invalid("may have at most " + MAX_PRESETS + " entries.");
        }
        Map<String, List<String>> presets = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> preset : value.object().properties()) {
            String path = value.path() + "." + Value.quotable(preset.getKey());
            String name = new Value(path, Json.tree(preset.getKey())).text(KeyInput.MAX_NAME_CHARACTERS);
            presets.put(name, rules.readHeld(new Value(path, preset.getValue())));
        }
        return presets;
    }

    private static Space.Keys keys(Fields fields) {
        List<String> labels =
                Stream.of(Space.Expiry.values()).map(Space.Expiry::label).toList();
        Space.Expiry expiry = fields.optional("expiry")
                .map(value -> Space.Expiry.valueOf(value.oneOf(labels).toUpperCase(Locale.ROOT)))
                .orElse(Space.Expiry.OPTIONAL);
        Integer lifetimeDays = fields.orNull("maxLifetimeDays", value -> (int) value.integer(1, 36_500));
        if (expiry == Space.Expiry.NEVER && lifetimeDays != null) {
            throw fields.at("maxLifetimeDays").invalid("contradicts 'expiry: never'. Remove one of them.");
        }
        return new Space.Keys(
                fields.orNull("maxPerOwner", value -> (int) value.integer(1, MAX_KEYS_PER_OWNER)),
                fields.orNull("maxCreatedPerHour", value -> (int) value.integer(1, Integer.MAX_VALUE)),
                expiry,
                lifetimeDays);
    }

    private static Space.Limits limits(Fields fields) {
        Function<String, List<RateLimit>> read =
                name -> fields.optional(name).map(RateLimit::readList).orElse(List.of());
        return new Space.Limits(read.apply("perKey"), read.apply("perOwner"), read.apply("anonymous"));
    }

    private static Space.SelfService selfService(Fields fields, ScopeRules rules) {
        String form = "a name of up to 64 letters, digits, _ or -";
        String secretField = fields.optional("secretField")
                .map(value -> value.text(FIELD_NAME, form))
                .orElse("key");
        if (KEY_FIELDS.contains(secretField)) {
            throw fields.at("secretField").invalid("is already a field of a key. Choose another, such as token.");
        }
        String versionHeader = fields.orNull("versionHeader", value -> value.text(FIELD_NAME, form));
        if (versionHeader != null && !versionHeader.toLowerCase(Locale.ROOT).contains("version")) {
            // The header is also written to answers, so it must not be one that HTTP gives a meaning.
            throw fields.at("versionHeader").invalid("must have 'Version' in its name, such as Acme-Version.");
        }
        return new Space.SelfService(fields.orNull("manageScope", rules::readNeeded), secretField, versionHeader);
    }

    private static List<Space.CustomError> errors(Value value) {
        List<String> replaceable = Stream.concat(
                        Stream.of(CheckCode.values())
                                .filter(code -> code.status() / 100 == 4)
                                .map(CheckCode::name),
                        Stream.of(ErrorCode.values())
                                .filter(code -> code.status() / 100 == 4)
                                .map(ErrorCode::name))
                .distinct()
                .toList();
        Set<String> seen = new HashSet<>();
        return value.list(replaceable.size(), item -> {
            Fields fields = item.fields("codes", "status", "body");
            List<String> codes = fields.required("codes").list(replaceable.size(), code -> {
                if (!seen.add(code.oneOf(replaceable))) {
                    throw code.invalid("already has a custom error. Keep one.");
                }
                return code.json().textValue();
            });
            if (codes.isEmpty()) {
                throw fields.at("codes").invalid("needs at least one code, such as MISSING_KEY.");
            }
            Value body = fields.required("body");
            // nginx gets the body in a header, and must fit it in one buffer.
            if (Json.bytes(body.json()).length > 2048) {
                throw body.invalid("may take at most 2 KiB as JSON.");
            }
            return new Space.CustomError(codes, (int) fields.required("status").integer(400, 499), body.json());
        });
    }
}
