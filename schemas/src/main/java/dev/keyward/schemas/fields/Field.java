package dev.keyward.schemas.fields;

import dev.keyward.schemas.input.TextLimits;
import java.util.List;

/** One setting of a key or an owner. */
public interface Field {
    /** Its name in requests, answers and stored records. */
    String json();

    /** Its name for people, as in a form. */
    String label();

    FieldKind kind();

    /** The most code points of a name or a text. */
    default int maxCharacters() {
        return TextLimits.MAX_DESCRIPTION_CHARACTERS;
    }

    /** The names of the fields, in the order given. */
    static List<String> names(List<? extends Field> fields) {
        return fields.stream().map(Field::json).toList();
    }
}
