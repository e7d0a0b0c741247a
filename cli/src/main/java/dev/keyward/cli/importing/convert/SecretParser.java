package dev.keyward.cli.importing.convert;

import dev.keyward.cli.importing.columns.BadRowException;
import dev.keyward.cli.importing.columns.ImportField;
import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the digest of a row's secret. A plain secret goes no further than this. */
public final class SecretParser {
    public static final int MIN_CHARACTERS = 16;

    /** PostgreSQL puts {@code \x} before binary values, and MySQL {@code 0x}. */
    private static final Pattern HEX_MARK = Pattern.compile("^(?:\\\\x|0x|sha256:)(?=\\p{XDigit}{64}$)");

    private static final Pattern OTHER_HASH =
            Pattern.compile("\\$?(2[abxy]|argon2\\w*|scrypt|pbkdf2[\\w-]*|sha\\d+)\\$.*|\\p{XDigit}{128}");
    private static final Pattern MASKED = Pattern.compile("\\*{4}|\u2022{4}|\u2026|\\.{3}");

    private SecretParser() {}

    static Digest fromDigest(String text) {
        return digest(text)
                .orElseThrow(
                        () -> new BadRowException(
                                ImportField.SHA256,
                                "must be a SHA-256 digest: 64 hex digits, or 43 characters of base64 or base64url, padded or not."));
    }

    static Digest fromSecret(String text) {
        int length = text.codePointCount(0, text.length());
        if (length < MIN_CHARACTERS || length > Secret.MAX_CHARACTERS) {
            throw new BadRowException(
                    ImportField.KEY,
                    "must have %s to %s characters, and has %s."
                            .formatted(MIN_CHARACTERS, Secret.MAX_CHARACTERS, length));
        }
        return Secret.of(text).digest();
    }

    static boolean looksLikeDigest(String text) {
        return digest(text).isPresent();
    }

    /** Hashing one of these again would make a working key of what a database or a screen shows. */
    static boolean looksHashedOrMasked(String text) {
        return OTHER_HASH.matcher(text).matches() || MASKED.matcher(text).find();
    }

    /** A name or a sentence, which stands in this column because the columns have shifted. */
    static boolean looksLikeWords(String text) {
        return text.indexOf(' ') >= 0;
    }

    static Optional<Digest> digest(String text) {
        return Digest.parse(HEX_MARK.matcher(text).replaceFirst(""));
    }
}
