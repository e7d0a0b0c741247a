package dev.keyward.schemas.answers;

/** What the command line reads of the answer of {@code POST /verify}. The route writes it field by field, for speed. */
public record VerifyAnswer(boolean valid) {}
