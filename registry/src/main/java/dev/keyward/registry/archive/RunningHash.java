package dev.keyward.registry.archive;

import dev.keyward.schemas.keys.Digest;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The SHA-256 of more bytes than fit in memory. */
final class RunningHash {
    private final MessageDigest sha256;

    RunningHash() {
        try {
            sha256 = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }

    void add(byte[] bytes) {
        sha256.update(bytes);
    }

    /** Adds a line feed after it. */
    void addLine(byte[] line) {
        sha256.update(line);
        sha256.update((byte) '\n');
    }

    Digest finish() {
        return Digest.fromBytes(sha256.digest());
    }
}
