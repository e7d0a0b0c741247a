package dev.keyward.schemas.usage;

/**
 * What an owner's keys and logins used in a period.
 *
 * @param checks the valid ones
 * @param cost what those cost, with what was charged afterwards
 */
public record OwnerUsage(String owner, long checks, long cost) {}
