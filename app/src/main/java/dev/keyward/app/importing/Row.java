package dev.keyward.app.importing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.input.SpreadsheetDamage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The cells of one row, by field. */
record Row(Columns.Layout layout, List<JsonNode> cells) {
    List<JsonNode> values(Field field) {
        List<JsonNode> values = new ArrayList<>(1);
        for (int position : layout.of(field)) {
            JsonNode value = at(position, field);
            if (value != null) {
                values.add(value);
            }
        }
        return values;
    }

    Optional<JsonNode> value(Field field) {
        List<JsonNode> values = values(field);
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
    }

    Optional<String> text(Field field) {
        return value(field).map(value -> Cells.text(field, value));
    }

    /** Text that identifies something, and is of no use unless it is exact. */
    Optional<String> id(Field field) {
        Optional<String> text = text(field).map(Cells::withoutTextFormula);
        text.flatMap(SpreadsheetDamage::of).ifPresent(damage -> {
            throw new BadRow(field, damage);
        });
        return text;
    }

    /** The value of any column, read as that field's would be. */
    @Nullable
    JsonNode at(int position, Field readAs) {
        return position < cells.size() ? Cells.present(readAs, cells.get(position)) : null;
    }

    /** A field's heading in the file, fit for a message. */
    String heading(Field field) {
        return heading(layout.of(field).get(0));
    }

    String heading(int position) {
        return Redaction.quotable(layout.headings().get(position));
    }
}
