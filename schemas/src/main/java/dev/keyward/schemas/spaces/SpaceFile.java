package dev.keyward.schemas.spaces;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.CheckCode;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.TextLimits;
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

    /** What an answer tells of a key beside its settings. The secret must overwrite neither. */
    private static final Set<String> KEY_FACTS = Set.of(
            "id",
            "space",
            "owner",
            "prefix",
            "status",
            "createdAt",
            "lastUsedAt",
            "revokedAt",
            "leakedAt",
            "graceEndsAt",
            "propagation");

    private SpaceFile() {}

    /** Reads the file of the space {@code id}. */
    public static Space read(String id, JsonNode file) {
        InputObject fields = InputObject.of(withoutRemarks(file), Space.class);
        checkId(id, fields);
        boolean wildcards = fields.bool("wildcards", false);
        List<Space.Scope> scopes = fields.orNull("scopes", value -> scopes(id, value));
        ScopeRules rules = new ScopeRules(id, scopes, wildcards);
        Space.Login login = fields.orNull("login", LoginSection::read);
        Map<String, Space.Plan> plans = PlanSection.plans(fields, rules);
        InputObject owners = fields.section("owners", Space.Owners.class);
        Space space = new Space(
                id,
                fields.orNull("name", value -> value.text(TextLimits.MAX_NAME_CHARACTERS)),
                fields.required("keyPrefix").text(KEY_PREFIX, "1 to 32 letters, digits, _ or -, such as acme_"),
                fields.bool("enabled", true),
                scopes,
                wildcards,
                fields.optional("presets").map(value -> presets(value, rules)).orElse(Map.of()),
                fields.optional("defaultScopes").map(rules::readHeld).orElse(List.of()),
                keys(fields.section("keys", Space.Keys.class)),
                NoticeSections.notices(fields),
                NoticeSections.leaks(fields),
                new Space.Owners(owners.bool("enabledByDefault", true), PlanSection.defaultPlan(owners, plans)),
                limits(fields.section("limits", Space.Limits.class), rules),
                plans,
                fields.orNull("timeZone", PlanSection::timeZone),
                login,
                LoginSection.readExtra(fields, login),
                fields.orNull("tokens", value -> TokensSection.read(id, value)),
                selfService(fields.section("selfService", Space.SelfService.class), rules),
                PortalSection.read(fields),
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

    private static void checkId(String id, InputObject fields) {
        if (!id.equals(Space.ADMIN) && !ID.matcher(id).matches()) {
            throw fields.at("id").invalid("must be 1 to 63 lower-case letters, digits or -, and not start with -.");
        }
        if (fields.optional("id")
                .filter(value -> !id.equals(value.json().textValue()))
                .isPresent()) {
            throw fields.at("id").invalid("must be \"" + id + "\", as in the path, or be left out.");
        }
    }

    private static List<Space.Scope> scopes(String id, InputValue value) {
        List<InputObject> entries = value.list(MAX_SCOPES, item -> item.fieldsOf(Space.Scope.class));
        if (entries.isEmpty()) {
            throw value.invalid("cannot be empty. Leave it out to take any scope.");
        }
        Map<String, Space.Scope> named = new LinkedHashMap<>();
        for (InputObject entry : entries) {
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

    private static Space.Scope scope(InputObject entry, List<String> grants) {
        return new Space.Scope(
                Scopes.readName(entry.required("name")),
                entry.orNull("description", value -> value.text(TextLimits.MAX_DESCRIPTION_CHARACTERS)),
                grants,
                entry.bool("adminOnly", false),
                entry.boolUnless("optIn", false));
    }

    private static Map<String, List<String>> presets(InputValue value, ScopeRules rules) {
        if (value.object().size() > MAX_PRESETS) {
            throw value.invalid("may have at most " + MAX_PRESETS + " entries.");
        }
        Map<String, List<String>> presets = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> preset : value.object().properties()) {
            String path = value.path() + "." + Redaction.quotable(preset.getKey());
            String name = new InputValue(path, Json.tree(preset.getKey())).text(TextLimits.MAX_NAME_CHARACTERS);
            presets.put(name, rules.readHeld(new InputValue(path, preset.getValue())));
        }
        return presets;
    }

    private static Space.Keys keys(InputObject fields) {
        Space.Expiry expiry = fields.optional("expiry")
                .map(value -> value.oneOf(Space.Expiry.values(), Space.Expiry::label))
                .orElse(Space.Expiry.OPTIONAL);
        Integer lifetimeDays = fields.orNull("maxLifetimeDays", value -> (int) value.integer(1, 36_500));
        if (expiry == Space.Expiry.NEVER && lifetimeDays != null) {
            throw fields.at("maxLifetimeDays").invalid("contradicts 'expiry: never'. Remove one of them.");
        }
        return new Space.Keys(
                fields.orNull("maxPerOwner", value -> (int) value.integer(1, MAX_KEYS_PER_OWNER)),
                fields.orNull("maxCreatedPerHour", value -> (int) value.integer(1, Integer.MAX_VALUE)),
                expiry,
                lifetimeDays,
                fields.orNull("disableAfterUnusedDays", value -> (int) value.integer(1, 36_500)));
    }

    private static Space.Limits limits(InputObject fields, ScopeRules rules) {
        Function<String, List<RateLimit>> read =
                name -> fields.optional(name).map(rules::readLimits).orElse(List.of());
        return new Space.Limits(read.apply("perKey"), read.apply("perOwner"), read.apply("anonymous"));
    }

    private static Space.SelfService selfService(InputObject fields, ScopeRules rules) {
        String form = "a name of up to 64 letters, digits, _ or -";
        String secretField = fields.optional("secretField")
                .map(value -> value.text(FIELD_NAME, form))
                .orElse("key");
        if (KEY_FACTS.contains(secretField)
                || KeyField.stored().stream().anyMatch(field -> field.json().equals(secretField))) {
            throw fields.at("secretField").invalid("is already a field of a key. Choose another, such as token.");
        }
        String versionHeader = fields.orNull("versionHeader", value -> value.text(FIELD_NAME, form));
        if (versionHeader != null && !versionHeader.toLowerCase(Locale.ROOT).contains("version")) {
            // The header is also written to answers, so it must not be one that HTTP gives a meaning.
            throw fields.at("versionHeader").invalid("must have 'Version' in its name, such as Acme-Version.");
        }
        return new Space.SelfService(
                fields.orNull("manageScope", rules::readNeeded),
                secretField,
                versionHeader,
                fields.boolUnless("ownerSwitch", false),
                fields.boolUnless("listRevoked", true),
                fields.boolUnless("retriesPerOwner", false));
    }

    private static List<Space.CustomError> errors(InputValue value) {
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
            InputObject fields = item.fieldsOf(Space.CustomError.class);
            List<String> codes = fields.required("codes").list(replaceable.size(), code -> {
                if (!seen.add(code.oneOf(replaceable))) {
                    throw code.invalid("already has a custom error. Keep one.");
                }
                return code.json().textValue();
            });
            if (codes.isEmpty()) {
                throw fields.at("codes").invalid("needs at least one code, such as MISSING_KEY.");
            }
            InputValue body = fields.required("body");
            // nginx gets the body in a header, and must fit it in one buffer.
            if (Json.bytes(body.json()).length > 2048) {
                throw body.invalid("may take at most 2 KiB as JSON.");
            }
            return new Space.CustomError(codes, (int) fields.required("status").integer(400, 499), body.json());
        });
    }
}
