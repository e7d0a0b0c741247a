package dev.keyward.schemas.requests;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.keyward.schemas.codec.Json;
import dev.keyward.schemas.events.EventType;
import dev.keyward.schemas.input.InputObject;
import dev.keyward.schemas.input.InputValue;
import dev.keyward.schemas.input.TextLimits;
import dev.keyward.schemas.input.TimeParser;
import dev.keyward.schemas.webhooks.WebhookSettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Instant;
import java.util.List;

/** Reads the bodies of requests about webhooks. */
public final class WebhookInput {
    private static final int MAX_URL_CHARACTERS = 2_000;
    private static final int MAX_TYPES = 100;

    private WebhookInput() {}

    public static WebhookSettings settings(JsonNode body) {
        InputObject input = InputObject.of(body, WebhookSettings.class);
        return new WebhookSettings(
                url(input.required("url")),
                input.orNull("types", WebhookInput::types),
                input.orNull("description", WebhookInput::description),
                input.bool("enabled", true));
    }

    /** A merge patch of {@link WebhookSettings}, in which null clears {@code types} or {@code description}. */
    public static ObjectNode patch(JsonNode body) {
        InputObject input = InputObject.of(body, WebhookSettings.class);
        ObjectNode patch = Json.object();
        if (input.mentions("url")) {
            patch.put("url", url(input.at("url")));
        }
        if (input.mentions("types")) {
            patch.set("types", Json.tree(input.orNull("types", WebhookInput::types)));
        }
        if (input.mentions("description")) {
            patch.put("description", input.orNull("description", WebhookInput::description));
        }
        if (input.mentions("enabled")) {
            patch.put("enabled", input.at("enabled").bool());
        }
        return patch;
    }

    public static Instant replayFrom(JsonNode body, Instant now) {
        InputValue value = InputObject.of(body, "from").required("from");
        Instant from = TimeParser.startOf(value);
        if (from.isAfter(now)) {
            throw value.invalid("lies in the future. Give the time of the first event to send again.");
        }
        return from;
    }

    private static String url(InputValue value) {
        String text = value.text(MAX_URL_CHARACTERS);
        String form = "must be an address in ASCII, such as https://example.com/hooks/keyward.";
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw value.invalid(form);
        }
        boolean web = "https".equals(url.getScheme()) || "http".equals(url.getScheme());
        if (!web
                || url.getHost() == null
                || url.getPort() == 0
                || url.getPort() > 65_535
                || !url.toASCIIString().equals(text)) {
            throw value.invalid(form);
        } else if (url.getRawUserInfo() != null) {
            throw value.invalid("cannot hold a user or a password. Have the receiver check the signature instead.");
        } else if (url.getRawFragment() != null) {
            throw value.invalid("cannot have a part after #, which is never sent. Write # as %23.");
        }
        return text;
    }

    private static List<String> types(InputValue value) {
        List<EventType> types = value.list(MAX_TYPES, EventFilter::type);
        if (types.isEmpty()) {
            throw value.invalid("cannot be empty. Leave it out, or send null, for every type.");
        }
        return types.stream().distinct().map(EventType::fullName).toList();
    }

    private static String description(InputValue value) {
        return value.text(TextLimits.MAX_DESCRIPTION_CHARACTERS);
    }
}
