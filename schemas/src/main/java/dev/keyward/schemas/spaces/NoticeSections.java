package dev.keyward.schemas.spaces;

import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.keys.LeakAction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code notices} and {@code leaks}. An empty section is none, and so needs no newer format. */
final class NoticeSections {
    private static final int MAX_PERCENTS = 10;

    private NoticeSections() {}

    static Space.@Nullable Notices notices(InputObject file) {
        InputObject fields = file.section("notices", Space.Notices.class);
        Integer days = fields.orNull("expiringDays", value -> (int) value.integer(1, 365));
        List<Integer> percents = fields.optional("quotaPercents")
                .map(NoticeSections::percents)
                .filter(marks -> !marks.isEmpty())
                .orElse(null);
        Long credits = fields.orNull("creditsBelow", value -> value.integer(1, 1_000_000_000_000_000L));
        return days == null && percents == null && credits == null ? null : new Space.Notices(days, percents, credits);
    }

    static Space.@Nullable Leaks leaks(InputObject file) {
        return file.section("leaks", Space.Leaks.class)
                .orNull("action", value -> new Space.Leaks(value.oneOf(LeakAction.values(), LeakAction::label)));
    }

    private static List<Integer> percents(InputValue value) {
        return value.list(MAX_PERCENTS, item -> (int) item.integer(1, 100)).stream()
                .distinct()
                .sorted()
                .toList();
    }
}
