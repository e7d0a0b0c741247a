package dev.keyward.api.notices;

import dev.keyward.registry.client.CommandClient;
import dev.keyward.registry.client.CommandWave;
import dev.keyward.registry.readmodel.DueKeys;
import dev.keyward.schemas.commands.Action;
import dev.keyward.schemas.events.ChainId;
import dev.keyward.schemas.keys.Key;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some reminders that are dealt with together. One that needs a command stays until that has been accepted. */
final class ReminderWave {
    private final CommandWave commands = new CommandWave();
    private final List<DueKeys.Reminder> done = new ArrayList<>();
    private final List<DueKeys.Reminder> later = new ArrayList<>();

    /** Removes a reminder, and sets {@code next} in its place. */
    void pass(DueKeys.Reminder reminder, DueKeys.@Nullable Reminder next) {
        done.add(reminder);
        if (next != null) {
            later.add(next);
        }
    }

    void passAfter(Key key, Action action, DueKeys.Reminder reminder, DueKeys.@Nullable Reminder next) {
        commands.add(new ChainId(key.space(), key.owner()), action, () -> pass(reminder, next));
    }

    /** Says whether it dealt with any reminder, and with all: then it is worth looking for more at once. */
    boolean finish(CommandClient client, DueKeys due) throws InterruptedException {
        boolean accepted = commands.send(client);
        if (done.isEmpty()) {
            return false;
        }
        due.replace(done, later);
        return accepted;
    }
}
