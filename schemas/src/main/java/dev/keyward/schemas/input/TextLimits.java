package dev.keyward.schemas.input;

/** The lengths of the names and descriptions that callers give, in code points. */
public final class TextLimits {
    public static final int MAX_NAME_CHARACTERS = 100;
    public static final int MAX_DESCRIPTION_CHARACTERS = 500;

    private TextLimits() {}
}
