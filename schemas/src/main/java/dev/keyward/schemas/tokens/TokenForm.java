package dev.keyward.schemas.tokens;

import dev.keyward.schemas.keys.Base32;
import dev.keyward.schemas.keys.Secret;

/** How Keyward's access tokens look. Each one's header starts with the id of its signing key, so no parser is needed. */
public final class TokenForm {
    /** With its header's name, a token fits the 8 KiB that common servers allow a line. */
    public static final int MAX_CHARACTERS = 8_000;

    /** <code>{"kid":"keyward_</code> in base64. */
    private static final String START = "eyJraWQiOiJrZXl3YXJkX";

    /** <code>,"typ"</code> in base64. It fixes the id's length, since a login's issuer may name a key after Keyward too. */
    private static final String AFTER_ID = "LCJ0eXAi";

    private static final int AFTER_ID_AT = 44;

    private TokenForm() {}

    public static String newSigningKeyId() {
        return "keyward_" + Base32.random(16);
    }

    /** Whether it claims to be an access token. Every one is longer than any key, so a key costs one comparison. */
    public static boolean matches(String presented) {
        return presented.length() > Secret.MAX_CHARACTERS
                && presented.startsWith(START)
                && presented.startsWith(AFTER_ID, AFTER_ID_AT);
    }
}
