package dev.keyward.schemas.answers;

/** A verifier that writes no longer wait for. {@code forgotten} counts its runs. */
public record ForgottenVerifier(String id, int forgotten) {}
