package dev.keyward.api.http;

import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import java.util.stream.Stream;

/** Bounds the query of Keyward's own routes. A gateway route's query is its client's, and has no such bound. */
public final class QueryLimit {
    private static final int MAX_PARAMETERS = 1_000;

    private QueryLimit() {}

    public static void require(String rawQuery) {
        if (rawQuery.length() > MAX_PARAMETERS
                && Stream.of(rawQuery.split("&", -1))
                                .filter(pair -> !pair.isEmpty())
                                .count()
                        > MAX_PARAMETERS) {
            throw new RefusedException(
                    ErrorCode.INVALID_REQUEST,
                    "The URL may have at most " + MAX_PARAMETERS + " query parameters. Send fewer.");
        }
    }
}
