package dev.keyward.dashboard.forms;

import dev.keyward.api.routing.RequestTarget;
import dev.keyward.api.routing.Route;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.errors.ErrorCode;
import dev.keyward.schemas.errors.RefusedException;
import dev.keyward.schemas.fields.OwnerField;
import dev.keyward.schemas.keys.Base32;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The fields of a posted form. Its text is turned into requests, and the operations judge those. */
public final class PostedForm {

    private final Map<String, String> fields;

    private PostedForm(Map<String, String> fields) {
        this.fields = fields;
    }

    public static PostedForm parse(byte[] body) {
        return new PostedForm(RequestTarget.parseQuery(new String(body, StandardCharsets.ISO_8859_1)));
    }

    public boolean has(String name) {
        return fields.containsKey(name);
    }

    /** Empty if the field was not sent. */
    public String text(String name) {
        return fields.getOrDefault(name, "");
    }

    /** The entries of a field that commas or white space separate. */
    public List<String> words(String name) {
        return Stream.of(text(name).split("[\\s,]+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** Ticked scopes come as fields of their own, with this before the name. An owner's form has two such lists. */
    public static String boxPrefix(String field) {
        return field.equals(OwnerField.OPT_IN_SCOPES.json()) ? "optIn." : "scope.";
    }

    /** What follows this start in the names of boxes that were ticked. */
    public List<String> ticked(String prefix) {
        return fields.keySet().stream()
                .filter(field -> field.startsWith(prefix))
                .map(field -> field.substring(prefix.length()))
                .toList();
    }

    /** The scopes that were ticked, and those typed into the field of this name. */
    List<String> scopes(String name) {
        return Stream.concat(ticked(boxPrefix(name)).stream(), words(name).stream())
                .distinct()
                .toList();
    }

    /** A new idempotency key for a form. */
    public static String newIdempotencyKey() {
        return "form-" + Base32.random(20);
    }

    /** A form may be larger than the request that it stands for, so that request is held to the API's own bound. */
    public static <T> T bounded(T request, int maxBytes) {
        if (Json.bytes(request).length > maxBytes) {
            throw new RefusedException(
                    ErrorCode.TOO_LARGE, "This may take at most " + maxBytes / 1024 + " KiB. Send less.");
        }
        return request;
    }

    public static <T> T bounded(T request) {
        return bounded(request, Route.MAX_BODY_BYTES);
    }
}
