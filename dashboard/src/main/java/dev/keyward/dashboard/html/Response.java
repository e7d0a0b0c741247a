package dev.keyward.dashboard.html;

import dev.keyward.schemas.answers.Propagation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a page answers: a template and its parameters, or headers alone. */
public final class Response {
    private final @Nullable String template;
    private final Map<String, @Nullable Object> parameters = new HashMap<>();
    private final Map<String, String> headers = new HashMap<>();
    private final List<String> cookies = new ArrayList<>();
    private int status = 200;

    private Response(@Nullable String template) {
        this.template = template;
    }

    public static Response page(String name, PageFrame frame) {
        return new Response(name + ".jte").with("frame", frame);
    }

    /** A part of a page, which htmx puts in its place. */
    public static Response fragment(String name) {
        return new Response(name + ".jte");
    }

    /** What a write came to. The page shows it, and loads its content again. */
    public static Response outcome(String name) {
        return fragment(name).header("HX-Trigger", "changed");
    }

    /** A short note that a write was made. It becomes a dialog if a verifier has not confirmed. End users get no propagation. */
    public static Response done(String message, @Nullable Propagation propagation) {
        return outcome("forms/done").with("message", message).with("propagation", propagation);
    }

    public static Response empty() {
        return new Response(null).status(204);
    }

    public static Response redirect(String path) {
        return empty().status(303).header("Location", path);
    }

    /** Sends the browser on from a form. */
    public static Response goTo(String path) {
        return empty().header("HX-Redirect", path);
    }

    public Response with(String name, @Nullable Object value) {
        parameters.put(name, value);
        return this;
    }

    public Response header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    /** Adds a {@code Set-Cookie} value. */
    public Response cookie(String value) {
        cookies.add(value);
        return this;
    }

    public Response status(int code) {
        status = code;
        return this;
    }

    int status() {
        return status;
    }

    @Nullable
    String template() {
        return template;
    }

    Map<String, @Nullable Object> parameters() {
        return parameters;
    }

    List<String> cookies() {
        return cookies;
    }

    Map<String, String> headers() {
        return headers;
    }
}
