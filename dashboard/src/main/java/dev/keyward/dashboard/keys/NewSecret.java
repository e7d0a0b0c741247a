package dev.keyward.dashboard.keys;

import dev.keyward.dashboard.html.Response;
import dev.keyward.schemas.answers.IssuedKey;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A new secret, which is shown this once.
 *
 * @param graceEndsAt until when the secret before it works
 */
public record NewSecret(IssuedKey issued, @Nullable Instant graceEndsAt, String usageTitle, String usage) {
    /** The dialog that shows it. */
    public Response shown(String title) {
        return Response.outcome("keys/secret").with("title", title).with("secret", this);
    }

    @Override
    public String toString() {
        return "Issued[hidden]";
    }
}
