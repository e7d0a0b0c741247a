package dev.keyward.api.operations;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.access.User;
import dev.keyward.api.calls.Call;
import dev.keyward.schemas.answers.Page;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.requests.UsagePeriod;
import dev.keyward.schemas.usage.OwnerUsage;
import dev.keyward.schemas.usage.UsageHour;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reading the hourly counts of checks. */
public final class UsageOperations {
    private final Lookups reads;

    UsageOperations(Lookups reads) {
        this.reads = reads;
    }

    /** The hours of one key or, for null, of the whole space. */
    public Page<UsageHour> hours(
            Call<Admin> call, String space, @Nullable KeyId key, UsagePeriod period, PageRequest paging)
            throws InterruptedException {
        call.caller().require(AdminRight.READ, space);
        var unused = reads.space(call, space);
        KeyId known = key == null ? null : reads.key(space, key).id();
        return reads.model().usage().hours(space, known, period.from(), period.to(), paging);
    }

    /** What each owner used, as an invoice needs it. */
    public Page<OwnerUsage> owners(Call<Admin> call, String space, UsagePeriod period, PageRequest paging)
            throws InterruptedException {
        call.caller().require(AdminRight.READ, space);
        var unused = reads.space(call, space);
        return reads.model().ownerUsage().list(space, period, paging);
    }

    /** The hours of an end user's own owner. */
    public List<UsageHour> ownHours(Call<User> call, UsagePeriod period) {
        return reads.model()
                .ownerUsage()
                .hours(call.caller().space().id(), call.caller().owner(), period);
    }
}
