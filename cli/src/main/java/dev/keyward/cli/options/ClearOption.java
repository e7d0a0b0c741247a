package dev.keyward.cli.options;

import dev.keyward.schemas.fields.Field;
import dev.keyward.schemas.requests.SettingsPatch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The {@code --clear} flag of an update. Use an instance as a {@code @Mixin}. */
@Command
public final class ClearOption {
    private final Map<String, Field> clearable = new LinkedHashMap<>();
    private final OptionSpec option;

    /** {@code effect} starts the flag's help, which goes on with "any of" and the fields. */
    public ClearOption(String effect, List<? extends Field> fields) {
        fields.forEach(field -> clearable.put(FlagValues.nameOf(field), field));
        String names = String.join(", ", clearable.keySet()).replaceFirst(", ([^,]*)$", " and $1");
        option = OptionSpec.builder("--clear")
                .paramLabel("A,B")
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description(effect + " any of " + names + ".")
                .build();
    }

    @Spec
    void addTo(CommandSpec mixin) {
        mixin.addOption(option);
    }

    /** Adds a null for each cleared field to what the other flags set. An update that changes nothing is refused. */
    public SettingsPatch complete(ClientOptions client, SettingsPatch given) {
        SettingsPatch patch = given;
        List<String> named = FlagValues.words(option.getValue());
        for (String flag : named == null ? List.<String>of() : named) {
            Field field = clearable.get(flag);
            if (field == null) {
                throw client.wrongUsage(
                        "--clear takes any of " + String.join(", ", new TreeSet<>(clearable.keySet())) + ".");
            } else if (given.mentions(field)) {
                throw client.wrongUsage("--" + flag + " cannot be both set and cleared.");
            }
            patch = patch.with(field, null);
        }
        if (patch.isEmpty()) {
            throw client.wrongUsage("There is nothing to change. Give at least one flag that says what.");
        }
        return patch;
    }
}
