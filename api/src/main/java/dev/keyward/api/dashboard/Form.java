package dev.keyward.api.dashboard;

import dev.keyward.api.routing.RequestTarget;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The fields of a posted form. Its text is turned into the API's JSON, and the API judges that. */
final class Form {
    /** Ticked scopes come as fields of their own, with this before the name. */
    private static final String SCOPE = "scope.";

    private final Map<String, String> fields;

    private Form(Map<String, String> fields) {
        this.fields = fields;
    }

    static Form parse(byte[] body) {
        return new Form(RequestTarget.parseQuery(new String(body, StandardCharsets.ISO_8859_1)));
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    /** Empty if the field was not sent. */
    String text(String name) {
        return fields.getOrDefault(name, "");
    }

    /** The entries of a field that commas or white space separate. */
    List<String> words(String name) {
        return Stream.of(text(name).split("[\\s,]+", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** The scopes that were ticked, and those typed into the field of this name. */
    List<String> scopes(String name) {
        return Stream.concat(
                        fields.keySet().stream()
                                .filter(field -> field.startsWith(SCOPE))
                                .map(field -> field.substring(SCOPE.length())),
                        words(name).stream())
                .distinct()
                .toList();
    }
}
