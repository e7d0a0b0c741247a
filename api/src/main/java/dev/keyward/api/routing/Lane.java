package dev.keyward.api.routing;

/** Kinds of work that have threads and a queue of their own, so that a flood of one kind delays no other. */
public enum Lane {
    READ(16, 512),
    /** A transaction costs much the same whatever it holds, so the more writes wait together, the more get done. */
    WRITE(512, 1_024),
    REVOKE(32, 512),
    SELF_SERVICE(32, 256),
    /** Anyone may ask, with no credential yet. */
    SIGN_IN(2, 64),
    /** Each waits for the identity provider, whose outage must not delay signing in with a key. */
    SINGLE_SIGN_ON(8, 64),
    /** The same for key pages. Opening one waits for the registry. */
    PORTAL_ENTRY(16, 128),
    /** Checking the signature of a report from GitHub, which may wait for its keys. */
    LEAK_REPORT(2, 32),
    /** Anyone may ask for an access token, and signing one takes milliseconds. */
    TOKEN(2, 512),
    /** Each may hold a space file of 512 KiB, and twenty times that while it is read. */
    CONFIGURE(4, 64),
    /** Each waits for a receiver, for up to 15 seconds. */
    WEBHOOK_TEST(8, 8),
    /** Each may hold a body of 8 MiB. */
    IMPORT(2, 4),
    /** Each holds its thread for as long as it follows. */
    FOLLOW(64, 64);

    private final int threads;
    private final int places;

    Lane(int threads, int places) {
        this.threads = threads;
        this.places = places;
    }

    int threads() {
        return threads;
    }

    /** How many requests may be under way or waiting; more are answered with 503. */
    int places() {
        return places;
    }
}
