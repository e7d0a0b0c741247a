package dev.keyward.schemas.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.Refusal;
import java.util.Optional;

/** The limits of the free-form {@code meta} object of a key or an owner. */
public final class MetaLimits {
    private static final int MAX_BYTES = 8 * 1024;
    private static final int MAX_LEVELS = 16;

    private MetaLimits() {}

    public static ObjectNode read(InputValue value) {
        ObjectNode meta = value.object();
        inspect(value, meta, 1);
        Optional<Refusal> tooLarge = refuseSize(value.path(), meta);
        if (tooLarge.isPresent()) {
            throw tooLarge.get().exception();
        }
        return meta;
    }

    /** Size is tested again after a patch is merged, since small patches add up. */
    public static Optional<Refusal> refuseSize(String field, ObjectNode meta) {
        int size = Json.bytes(meta).length;
        return size <= MAX_BYTES
                ? Optional.empty()
                : Optional.of(Refusal.invalid(field, "may take at most 8 KiB as JSON, and takes " + size + " bytes."));
    }

    private static void inspect(InputValue root, JsonNode node, int level) {
        if (node.isTextual()) {
            root.requireWellFormed(node.textValue());
        } else if (node.isContainerNode() && level > MAX_LEVELS) {
            throw root.invalid("may nest at most " + MAX_LEVELS + " levels deep.");
        }
        node.fieldNames().forEachRemaining(root::requireWellFormed);
        node.forEach(child -> inspect(root, child, level + 1));
    }
}
