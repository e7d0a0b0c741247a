package dev.keyward.schemas.fields;

import dev.keyward.schemas.keys.OwnerSettings;
import java.util.List;

/** What an administrator can set on an owner. Each is a component of {@link OwnerSettings}. */
public enum OwnerField implements Field {
    ENABLED("enabled", "Enabled", FieldKind.SWITCH),
    PLAN("plan", "Plan", FieldKind.PLAN),
    CYCLE_DAY("cycleDay", "Billing day", FieldKind.DAY_OF_MONTH),
    DENIED_SCOPES("deniedScopes", "Denied scopes", FieldKind.SCOPES),
    OPT_IN_SCOPES("optInScopes", "Opt-in scopes", FieldKind.SCOPES),
    LIMITS("limits", "Rate limits", FieldKind.LIMITS),
    META("meta", "Metadata", FieldKind.META);

    private final String json;
    private final String label;
    private final FieldKind kind;

    OwnerField(String json, String label, FieldKind kind) {
        this.json = json;
        this.label = label;
        this.kind = kind;
    }

    public static List<OwnerField> all() {
        return List.of(values());
    }

    @Override
    public String json() {
        return json;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public FieldKind kind() {
        return kind;
    }
}
