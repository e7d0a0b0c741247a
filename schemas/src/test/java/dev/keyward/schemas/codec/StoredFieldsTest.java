package dev.keyward.schemas.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.schemas.commands.Command;
import dev.keyward.schemas.commands.Reply;
import dev.keyward.schemas.commands.Result;
import dev.keyward.schemas.events.Change;
import dev.keyward.schemas.fleet.Announcement;
import dev.keyward.schemas.fleet.QuotaPassed;
import dev.keyward.schemas.fleet.SharedCount;
import dev.keyward.schemas.state.StateRecord;
import dev.keyward.schemas.usage.HourlyUsage;
import dev.keyward.schemas.usage.UsageReport;
import dev.keyward.schemas.webhooks.DeliveryProgress;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Readers skip fields that they do not know, so nothing else would notice one that came without a new version. */
class StoredFieldsTest {
    private final Set<Class<?>> seen = new HashSet<>();
    private final Set<String> lines = new TreeSet<>();

    @Test
    void everyStoredFieldAndConstantIsListed() throws IOException {
        Stream.of(
                        Command.class,
                        Reply.class,
                        Change.class,
                        StateRecord.class,
                        Announcement.class,
                        SharedCount.class,
                        QuotaPassed.class,
                        UsageReport.class,
                        DeliveryProgress.class,
                        HourlyUsage.class)
                .forEach(this::describe);
        Files.write(Path.of("target", "stored-fields.txt"), lines);

        assertThat(lines)
                .as("A stored format has changed. See 'Changing a stored format' in CONTRIBUTING.md")
                .containsExactlyElementsOf(Files.readAllLines(Path.of("src/test/resources/stored-fields.txt")));
    }

    private void describe(Type type) {
        if (type instanceof ParameterizedType generic) {
            Stream.of(generic.getActualTypeArguments()).forEach(this::describe);
        } else if (type instanceof Class<?> plain && plain.getName().startsWith("dev.keyward.") && seen.add(plain)) {
            String name =
                    plain.getCanonicalName().substring(plain.getPackageName().length() + 1);
            if (plain.isEnum()) {
                Stream.of(plain.getEnumConstants()).forEach(constant -> lines.add(name + "." + constant));
            } else if (plain == Result.class) {
                describe(Result.Stored.class);
            } else if (plain.isSealed()) {
                Stream.of(plain.getPermittedSubclasses()).forEach(this::describe);
            } else if (plain.isRecord()) {
                for (RecordComponent component : plain.getRecordComponents()) {
                    lines.add(name + "." + component.getName());
                    describe(component.getGenericType());
                }
            }
        }
    }
}
