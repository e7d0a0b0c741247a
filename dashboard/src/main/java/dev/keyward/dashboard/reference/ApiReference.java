package dev.keyward.dashboard.reference;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The OpenAPI file, as its page shows it. */
public record ApiReference(String version, List<Group> groups) {
    /** The routes with one tag. */
    public record Group(String name, String description, List<Operation> operations) {}

    /** A method and a path. */
    public record Operation(
            String id,
            String method,
            String path,
            String summary,
            String description,
            List<Field> parameters,
            List<Body> bodies) {}

    /** The body of a request or of an answer. */
    public record Body(
            String title,
            String description,
            List<Field> fields,
            @Nullable String example) {}

    /** A parameter, or a field of a body. */
    public record Field(String name, String type, boolean required, String description) {}
}
