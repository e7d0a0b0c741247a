package dev.keyward.dashboard.spaces;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.keyward.dashboard.forms.PostedForm;
import dev.keyward.dashboard.forms.SettingsParser;
import dev.keyward.dashboard.html.Formats;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.keys.RateLimit;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An input of a form that edits part of a space file.
 *
 * @param field its place within that part, with dots between the levels
 */
public record SpaceInput(String field, String label, Kind kind, String hint) {
    /** How its text becomes a value of the file. */
    public enum Kind {
        TEXT,
        WORDS,
        NUMBER,
        LIMITS,
        BOX
    }

    /** Its value in that part, as the input shows it. */
    public String text(JsonNode part) {
        JsonNode value = part.at(pointer());
        if (value.isMissingNode() || value.isNull()) {
            return "";
        }
        return switch (kind) {
            case TEXT, NUMBER -> value.asText();
            case BOX -> value.asBoolean() ? "on" : "";
            case WORDS -> value.valueStream().map(JsonNode::asText).collect(Collectors.joining(" "));
            case LIMITS -> Formats.limits(List.of(Json.read(Json.bytes(value), RateLimit[].class)));
        };
    }

    /** Changes the part only if the input was changed: text cannot tell an empty list from none. */
    void apply(PostedForm form, ObjectNode part) {
        String sent = form.text(field).strip();
        if (sent.equals(text(part).replaceAll("[\\r\\n]", "").strip())) {
            return;
        }
        ObjectNode parent = part.withObject(pointer().head());
        String name = pointer().last().getMatchingProperty();
        JsonNode value = value(form, sent);
        if (value == null) {
            parent.remove(name);
        } else {
            parent.set(name, value);
        }
    }

    /** The file's reader judges it, so text that is no number stays text. */
    private @Nullable JsonNode value(PostedForm form, String sent) {
        if (sent.isEmpty() && kind != Kind.BOX) {
            return null;
        }
        return switch (kind) {
            case TEXT -> TextNode.valueOf(sent);
            case NUMBER -> sent.matches("\\d{1,18}") ? LongNode.valueOf(Long.parseLong(sent)) : TextNode.valueOf(sent);
            case BOX -> BooleanNode.valueOf(!sent.isEmpty());
            case WORDS -> Json.tree(form.words(field));
            case LIMITS -> SettingsParser.limits(field, sent);
        };
    }

    private JsonPointer pointer() {
        return JsonPointer.compile("/" + field.replace('.', '/'));
    }
}
