package dev.keyward.schemas.spaces;

import dev.keyward.schemas.input.InputValue;
import java.util.Collection;
import java.util.regex.Pattern;

/** The grammar of scopes: segments joined by colons, where a pattern ends in a segment {@code *}. */
public final class Scopes {
    public static final int MAX_PER_LIST = 200;

    private static final int MAX_CHARACTERS = 200;
    private static final String SEGMENT = "[^:*,\\p{Z}\\p{C}]+";
    private static final Pattern NAME = Pattern.compile(SEGMENT + "(:" + SEGMENT + ")*");
    private static final Pattern NAME_OR_PATTERN = Pattern.compile("(" + SEGMENT + ":)*(" + SEGMENT + "|\\*)");

    private Scopes() {}

    static String readName(InputValue value) {
        value.text(MAX_CHARACTERS);
        return value.text(NAME, "a scope such as docs:read, without spaces, commas or *");
    }

    public static String readNameOrPattern(InputValue value) {
        String text = value.text(MAX_CHARACTERS);
        return isPlainName(text)
                ? text
                : value.text(NAME_OR_PATTERN, "a scope such as docs:read, docs:* or *, without spaces or commas");
    }

    /** A name in ASCII. Each check reads its scopes, and the pattern would cost it more than the look-up of the key. */
    private static boolean isPlainName(String text) {
        char before = ':';
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c <= ' ' || c > '~' || c == '*' || c == ',' || (c == ':' && before == ':')) {
                return false;
            }
            before = c;
        }
        return before != ':';
    }

    public static boolean isPattern(String scope) {
        return scope.endsWith("*");
    }

    /** Whether {@code held} is {@code scope}, or a pattern that takes it in. {@code docs:*} does not take in {@code docs}. */
    public static boolean covers(String held, String scope) {
        return isPattern(held) ? scope.regionMatches(0, held, 0, held.length() - 1) : held.equals(scope);
    }

    public static boolean anyCovers(Collection<String> held, String scope) {
        for (String one : held) {
            if (covers(one, scope)) {
                return true;
            }
        }
        return false;
    }
}
