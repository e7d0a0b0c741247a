package dev.keyward.dashboard.forms;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.dashboard.html.Formats;
import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.spaces.ScopeRules;
import dev.keyward.schemas.spaces.Space;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The form for a new key, or for the settings of a key or an owner. It has an input for each field of their table.
 *
 * @param settings the inputs, with the values that they start with
 * @param optIns for an owner's form
 * @param plans for an owner's form
 */
public record SettingsForm(
        List<Setting> settings,
        ScopePicker scopes,
        @Nullable ScopePicker optIns,
        List<String> plans,
        String scopeHint,
        Space.Expiry expiry,
        @Nullable Integer maxLifetimeDays) {
    private static final String ANY_SCOPE = "Separate them with spaces, such as builds:read builds:write.";
    private static final Set<FieldKind> FOLDED = Set.of(FieldKind.ADDRESSES, FieldKind.LIMITS, FieldKind.META);

    public static SettingsForm forNewKey(Space space) {
        return ofKey(
                space,
                Setting.of(KeyField.ofAdminsNewKey(), null),
                ScopePicker.of(space, space.defaultScopes(), scopes -> true));
    }

    /** For an administrator who may create keys, but not see the space's file. */
    public static SettingsForm forNewKeyInUnseenSpace() {
        return new SettingsForm(
                Setting.of(KeyField.ofAdminsNewKey(), null),
                new ScopePicker(List.of(), Map.of(), List.of(), true),
                null,
                List.of(),
                ANY_SCOPE,
                Space.Expiry.OPTIONAL,
                null);
    }

    public static SettingsForm forEndUser(Space space) {
        ScopeRules rules = new ScopeRules(space);
        return ofKey(
                space,
                Setting.of(KeyField.ofUsersNewKey(), null),
                ScopePicker.of(
                        space,
                        space.defaultScopes(),
                        scopes -> rules.adminOnlyWithin(scopes).isEmpty()));
    }

    public static SettingsForm forKey(Space space, KeyAnswer key) {
        return ofKey(space, Setting.of(KeyField.stored(), key), ScopePicker.of(space, key.scopes(), scopes -> true));
    }

    public static SettingsForm forOwner(Space space, OwnerAnswer owner) {
        return new SettingsForm(
                Setting.of(OwnerField.all(), owner),
                ScopePicker.ofDenials(space, owner.deniedScopes()),
                ScopePicker.ofOptIns(space, owner.optInScopes()),
                space.planNames(),
                "Separate them with spaces. Wildcards such as docs:* work here.",
                Space.Expiry.OPTIONAL,
                null);
    }

    public ScopePicker pickerFor(Setting setting) {
        return optIns != null && setting.field() == OwnerField.OPT_IN_SCOPES ? optIns : scopes;
    }

    /** The inputs that a key's form shows at once. */
    public List<Setting> unfolded() {
        return settings.stream()
                .filter(setting -> !FOLDED.contains(setting.field().kind()))
                .toList();
    }

    /** The inputs that few keys need. */
    public List<Setting> folded() {
        return settings.stream()
                .filter(setting -> FOLDED.contains(setting.field().kind()))
                .sorted(Comparator.comparing(setting -> setting.field().kind()))
                .toList();
    }

    public String foldedTitle() {
        return folded().stream().allMatch(setting -> setting.is(FieldKind.ADDRESSES))
                ? "Restrict to addresses"
                : "Addresses, rate limits and metadata";
    }

    /** A key from before the space forbade expiry keeps the input, so that it can be cleared. */
    public boolean asksForExpiry(Setting setting) {
        return expiry != Space.Expiry.NEVER || setting.value() != null;
    }

    /** Days from now, and the date for each. A key works until its day ends, which must not be past its lifetime. */
    public Map<Integer, LocalDate> expiryPresets() {
        int longest = requireNonNullElse(maxLifetimeDays, Integer.MAX_VALUE);
        Map<Integer, LocalDate> presets = new TreeMap<>();
        IntStream.of(7, 30, 90)
                .filter(days -> days <= longest)
                .forEach(days ->
                        presets.put(days, LocalDate.now(ZoneOffset.UTC).plusDays(Math.min(days, longest - 1))));
        return presets;
    }

    public String expiryHint() {
        return "The key works until that day ends in UTC."
                + (maxLifetimeDays != null
                        ? " Keys here live at most " + Formats.count(maxLifetimeDays, "day") + "."
                        : expiry == Space.Expiry.REQUIRED ? "" : " Leave it empty for no expiry.");
    }

    private static SettingsForm ofKey(Space space, List<Setting> settings, ScopePicker scopes) {
        String hint = space.id().equals(Space.ADMIN)
                ? "Any of read:, write:, audit: and configure:, each with a space's id or *. A lone * opens everything."
                : space.scopes() == null
                        ? ANY_SCOPE
                        : "Separate them with spaces. A wildcard also covers scopes that are added later.";
        return new SettingsForm(
                settings,
                scopes,
                null,
                List.of(),
                hint,
                space.keys().expiry(),
                space.keys().maxLifetimeDays());
    }
}
