package dev.keyward.schemas.errors;

import java.util.regex.Pattern;

/** Keeps secrets and control characters out of messages. */
public final class Redaction {
    private static final Pattern SECRET_LIKE = Pattern.compile("[A-Za-z0-9+/=_-]{24,}");

    private Redaction() {}

    /** A caller's text, fit to repeat in a message: cut short, and with anything that may be a secret left out. */
    public static String quotable(String text) {
        String masked = SECRET_LIKE.matcher(text).replaceAll(run -> run.group().substring(0, 6) + "...");
        return masked.codePoints()
                .limit(80)
                .map(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE ? '?' : c)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
