package dev.keyward.app.importing;

import dev.keyward.schemas.input.TextLimits;

/** What was done to a row that its owner should know, as the end of a sentence. */
enum Note {
    NAME_CUT("a name was cut to " + TextLimits.MAX_NAME_CHARACTERS + " characters"),
    DESCRIPTION_CUT("a description was cut to " + TextLimits.MAX_DESCRIPTION_CHARACTERS + " characters"),
    DOUBTFUL_SECRET(
            "a value that looks hashed, masked or like words was taken for a plain secret, as --column key= asks"),
    REVOKED("a key marked revoked or deleted was skipped"),
    REVOKED_UNCHECKED("the server was too old to say whether a key marked revoked is live there"),
    REPEATED("a row that repeats an earlier one was counted as unchanged"),
    SPENT("a key with no 'remaining' uses and no refill is disabled"),
    USES_NOT_COUNTED("a key's count of 'remaining' uses is not carried over: only rate limits bound it here");

    final String text;

    Note(String text) {
        this.text = text;
    }
}
