package dev.keyward.verifier.limits;

import dev.keyward.schemas.spaces.Space;
import java.time.ZoneId;
import java.util.List;

/**
 * What a space's file says of all its limits.
 *
 * @param quotaPercents the shares of a quota at which the fleet is told
 */
public record LimitSettings(String space, WindowCalendar calendar, List<Integer> quotaPercents) {
    static final LimitSettings NONE = new LimitSettings("", WindowCalendar.UTC, List.of());

    public static LimitSettings of(Space file) {
        List<Integer> percents = file.notices() == null ? null : file.notices().quotaPercents();
        return new LimitSettings(
                file.id(),
                file.timeZone() == null ? WindowCalendar.UTC : new WindowCalendar(ZoneId.of(file.timeZone())),
                percents == null ? List.of() : percents);
    }
}
