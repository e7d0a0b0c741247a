package dev.keyward.cli.importing.columns;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.errors.Redaction;
import dev.keyward.schemas.input.SpreadsheetDamage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The cells of one row, by field. */
public record Row(ColumnMapping.Layout layout, List<JsonNode> cells) {
    public List<JsonNode> values(ImportField field) {
        List<JsonNode> values = new ArrayList<>(1);
        for (int position : layout.of(field)) {
            JsonNode value = at(position, field);
            if (value != null) {
                values.add(value);
            }
        }
        return values;
    }

    public Optional<JsonNode> value(ImportField field) {
        List<JsonNode> values = values(field);
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
    }

    public Optional<String> text(ImportField field) {
        return value(field).map(value -> CellParser.text(field, value));
    }

    /** Text that identifies something, and is of no use unless it is exact. */
    public Optional<String> id(ImportField field) {
        Optional<String> text = text(field).map(CellParser::withoutTextFormula);
        text.flatMap(SpreadsheetDamage::of).ifPresent(damage -> {
            throw new BadRowException(field, damage);
        });
        return text;
    }

    /** The value of any column, read as that field's would be. */
    @Nullable
    public JsonNode at(int position, ImportField readAs) {
        return position < cells.size() ? CellParser.present(readAs, cells.get(position)) : null;
    }

    /** A field's heading in the file, fit for a message. */
    public String heading(ImportField field) {
        return heading(layout.of(field).get(0));
    }

    public String heading(int position) {
        return Redaction.quotable(layout.headings().get(position));
    }
}
