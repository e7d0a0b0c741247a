package dev.keyward.schemas.fields;

/**
 * How a setting is read, compared and shown. Code that treats settings switches over the kind, so a new field of a known
 * kind needs none. Messages list fields in this order, which puts first what decides access.
 */
public enum FieldKind {
    /** True or false. */
    SWITCH,
    SCOPES,
    /** The name of a list of scopes in the space. It stands for those, and is not stored. */
    PRESET,
    /** Addresses and CIDR ranges. */
    ADDRESSES,
    /** A time, or a date that means the end of that day. */
    EXPIRY,
    /** The name of a plan of the space. */
    PLAN,
    LIMITS,
    /** From 1 to 31. */
    DAY_OF_MONTH,
    /** A free-form JSON object. */
    META,
    /** Required text that is not blank. */
    NAME,
    /** Optional text. Empty text is none. */
    TEXT;

    /** Whether what a key may do can depend on it. An API may go by {@code meta}, as by a plan. */
    public boolean bearsOnAccess() {
        return this != NAME && this != TEXT;
    }
}
