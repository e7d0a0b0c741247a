package dev.keyward.api.check;

import dev.keyward.schemas.codec.PercentEncoding;
import java.util.List;

/** Users' text as a header value: percent-encoded where a header, a list or a gateway's template would change it. */
final class HeaderText {
    static final String NONE = "-";

    private static final String KEPT_MARKS = "-._~!$&'()*+/:;=@|";
    private static final boolean[] KEPT = new boolean[128];

    static {
        for (char c = 0; c < KEPT.length; c++) {
            KEPT[c] = Character.isLetterOrDigit(c) || KEPT_MARKS.indexOf(c) >= 0;
        }
    }

    private HeaderText() {}

    static String of(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= KEPT.length || !KEPT[c]) {
                return PercentEncoding.encode(text, KEPT_MARKS);
            }
        }
        return text.equals(NONE) ? "%2D" : text;
    }

    /** Separated by spaces. */
    static String of(List<String> texts) {
        if (texts.size() < 2) {
            return texts.isEmpty() ? NONE : of(texts.get(0));
        }
        String[] encoded = new String[texts.size()];
        for (int i = 0; i < encoded.length; i++) {
            encoded[i] = of(texts.get(i));
        }
        return String.join(" ", encoded);
    }
}
