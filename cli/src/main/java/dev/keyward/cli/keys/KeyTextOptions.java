package dev.keyward.cli.keys;

import dev.keyward.cli.options.FlagValues;
import dev.keyward.schemas.fields.FieldKind;
import dev.keyward.schemas.fields.KeyField;
import dev.keyward.schemas.requests.SettingsPatch;
import java.util.EnumMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** A flag for each text field of {@link KeyField}. */
@Command
final class KeyTextOptions {
    /** Where the field's label says too little. */
    private static final Map<KeyField, String> HELP = Map.of(KeyField.DESCRIPTION, "What the key is for.");

    private final Map<KeyField, OptionSpec> options = new EnumMap<>(KeyField.class);

    @Spec
    void addTo(CommandSpec mixin) {
        for (KeyField field : KeyField.all()) {
            if (field.kind() == FieldKind.TEXT) {
                OptionSpec option = OptionSpec.builder("--" + FlagValues.nameOf(field))
                        .paramLabel("TEXT")
                        .type(String.class)
                        .description(HELP.getOrDefault(field, field.label() + "."))
                        .build();
                options.put(field, option);
                mixin.addOption(option);
            }
        }
    }

    SettingsPatch patch() {
        SettingsPatch patch = SettingsPatch.empty();
        for (Map.Entry<KeyField, OptionSpec> option : options.entrySet()) {
            patch = patch.withGiven(option.getKey(), option.getValue().getValue());
        }
        return patch;
    }
}
