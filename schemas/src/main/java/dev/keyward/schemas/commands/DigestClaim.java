package dev.keyward.schemas.commands;

import dev.keyward.schemas.keys.Digest;
import dev.keyward.schemas.keys.KeyId;

/** Reserves an imported digest for one key. */
public record DigestClaim(Digest digest, String owner, KeyId keyId) {}
