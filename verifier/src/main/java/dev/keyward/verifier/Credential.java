package dev.keyward.verifier;

import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.Secret;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the caller of a request presented. */
public sealed interface Credential {

    /** An API key's secret. */
    record ApiKey(Secret secret) implements Credential {}

    /**
     * A bearer value that is tried as a login token if it is no key.
     *
     * @param loginOwner verifies the token and gives its owner, or null if it is not valid
     */
    record KeyOrLogin(Secret secret, Supplier<@Nullable String> loginOwner) implements Credential {}

    /** A key whose secret was presented earlier, to a caller that kept only its digest. Never made from a request. */
    record EarlierKey(Digest digest) implements Credential {}

    /** A user whose login has been verified. */
    record User(String owner) implements Credential {}

    /** No single credential. */
    enum Lacking implements Credential {
        NONE,
        /** Two different keys. */
        AMBIGUOUS
    }
}
