package dev.keyward.verifier;

import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import dev.keyward.schemas.tokens.TokenForm;
import java.util.List;
import java.util.function.Supplier;

/** What the caller of a request presented. */
public sealed interface Credential {

    /** For a check, which takes a token wherever it takes a key. */
    static Credential keyOrToken(String presented) {
        Secret secret = Secret.of(presented);
        return TokenForm.matches(secret.reveal()) ? new Token(secret) : new ApiKey(secret);
    }

    /** An API key's secret. */
    record ApiKey(Secret secret) implements Credential {}

    /** What has the form of an access token, and stands for the key that bought it. Only the check routes make one. */
    record Token(Secret token) implements Credential {}

    /**
     * A bearer value that is tried as a login token if it is no key.
     *
     * @param login verifies the token
     */
    record KeyOrLogin(Secret secret, Supplier<Login> login) implements Credential {}

    /** What came of verifying a login token. */
    sealed interface Login extends Credential {}

    /** A key whose secret was presented earlier, to a caller that kept only its digest. Never made from a request. */
    record EarlierKey(Digest digest) implements Credential {}

    /** A user whose login has been verified. */
    record User(String owner) implements Login {}

    /** A token that is not valid, with what to tell its bearer. */
    record InvalidLogin(String message) implements Login {}

    /**
     * Values in a header that the space leaves to its API. The caller is anonymous, unless one of them is a key: that was
     * meant for Keyward.
     */
    record Foreign(List<Secret> values) implements Credential {}

    /** No single credential. */
    enum Lacking implements Credential {
        NONE,
        /** One in a form that the space does not accept. */
        MISPLACED,
        /** Two different keys. */
        AMBIGUOUS
    }
}
