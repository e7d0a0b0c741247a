package dev.keyward.schemas.credits;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import org.jspecify.annotations.Nullable;

/** The body of a {@code POST} to a balance. Exactly one of the two is given. */
public record Grant(@Nullable Long add, @Nullable Long set) {
    public static Grant read(JsonNode body) {
        InputObject fields = InputObject.of(body, Grant.class);
        if (fields.optional("add").isPresent() == fields.optional("set").isPresent()) {
            throw fields.at("add").invalid("or 'set' is required, and only one of them.");
        }
        return new Grant(
                fields.orNull("add", value -> value.integer(-CreditAccount.MAX_AMOUNT, CreditAccount.MAX_AMOUNT)),
                fields.orNull("set", Grant::readBalance));
    }

    /** A balance to start from. */
    public static long readBalance(InputValue value) {
        return value.integer(0, CreditAccount.MAX_AMOUNT);
    }
}
