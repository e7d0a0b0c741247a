package dev.keyward.schemas.credits;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/** The answer about an account. {@code balance} is null where there is none, and checks then spend no credits. */
@JsonInclude(JsonInclude.Include.ALWAYS)
public record Balance(@Nullable Long balance) {}
