package dev.keyward.registry.readmodel;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The form in which names and searches are compared: without letter case, accents, width or invisible characters.
 * The read model stores it, so a change here needs a new {@link IndexLayout#VERSION}.
 */
public final class SearchText {
    /**
     * Accents, the optional vowel points of Hebrew and Arabic, variation selectors and format characters. Other marks,
     * such as the vowels of Indic scripts and the voicing of kana, make a different letter.
     */
    private static final Pattern IGNORED = Pattern.compile("[\\u0300-\\u036F\\u1AB0-\\u1AFF\\u1DC0-\\u1DFF"
            + "[\\u0591-\\u05C7&&\\p{Mn}]\\u0640\\u064B-\\u065F\\u0670\\uFE00-\\uFE0F\\p{Cf}]");

    private SearchText() {}

    static String of(String text) {
        if (text.chars().allMatch(c -> c < 0x80)) {
            return text.toLowerCase(Locale.ROOT);
        }
        // Down, up and down again is what brings ẞ, ß and SS together, and İ, I, ı and i.
        String caseless = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
        StringBuilder plain = new StringBuilder();
        IGNORED.matcher(Normalizer.normalize(caseless, Normalizer.Form.NFD))
                .replaceAll("")
                .codePoints()
                .forEach(letter -> plain.append(asTyped(letter)));
        // Composed again, so that a part of a Hangul syllable or of a voiced kana is no match.
        return Normalizer.normalize(plain, Normalizer.Form.NFC);
    }

    /** What Unicode does not take apart, as it is typed on a keyboard that lacks it. */
    private static String asTyped(int letter) {
        return switch (letter) {
            case 'ς' -> "σ";
            case 'æ' -> "ae";
            case 'œ' -> "oe";
            case 'ø' -> "o";
            case 'ł' -> "l";
            case 'đ', 'ð' -> "d";
            case 'ħ' -> "h";
            case 'ŧ' -> "t";
            case 'þ' -> "th";
            case '‘', '’', 'ʼ' -> "'";
            case '“', '”', '„' -> "\"";
            case '‐', '–', '—' -> "-";
            default -> Character.toString(letter);
        };
    }
}
