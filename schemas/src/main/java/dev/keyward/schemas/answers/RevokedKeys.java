package dev.keyward.schemas.answers;

/** How many of an owner's keys were revoked in one step. */
public record RevokedKeys(String owner, long revoked) {}
