package dev.keyward.dashboard.portal;

import dev.keyward.schemas.spaces.KeyForm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A shell command that calls a space's API with a key, in a form that the space takes. */
final class CurlLine {
    private CurlLine() {}

    /** Without {@code url}, it calls the address in the shell's variable {@code API_URL}. */
    static String of(List<KeyForm> forms, @Nullable String url, String secret) {
        KeyForm form = forms.contains(KeyForm.BEARER) ? KeyForm.BEARER : forms.get(0);
        String key = form.kind() == KeyForm.Kind.QUERY
                ? "-G -d " + quoted(form.name() + "=" + secret)
                : "-H " + quoted(form.with(secret));
        // To curl, brackets in an address are a range unless it is told otherwise.
        String literal = url != null && url.contains("[") ? "-g " : "";
        return "curl " + literal + key + " " + (url == null ? "\"$API_URL\"" : quoted(url));
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "'\\''") + "'";
    }
}
