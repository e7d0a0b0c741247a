package dev.keyward.api.calls;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A write's condition on its target.
 *
 * @param version the one that the target must have; null is any
 * @param mustExist the tag was {@code *}
 */
public record IfMatch(@Nullable Long version, boolean mustExist) {
    public static final IfMatch NONE = new IfMatch(null, false);

    private static final Pattern ETAG = Pattern.compile("(?:W/)?\"?(\\d{1,18})\"?");

    /** Reads the header's value. A tag that Keyward never gave out matches no version. */
    public static IfMatch parse(@Nullable String tag) {
        if (tag == null) {
            return NONE;
        }
        if (tag.strip().equals("*")) {
            return new IfMatch(null, true);
        }
        Matcher version = ETAG.matcher(tag.strip());
        return new IfMatch(version.matches() ? Long.parseLong(version.group(1)) : -1L, false);
    }
}
