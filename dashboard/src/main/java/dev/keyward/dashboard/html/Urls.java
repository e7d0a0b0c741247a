package dev.keyward.dashboard.html;

import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.codec.PercentEncoding;
import dev.keyward.schemas.webhooks.WebhookAnswer;
import java.util.function.Supplier;

/**
 * The addresses of the dashboard's pages. Each starts with the path of {@code --public-url}, so every link, form,
 * redirect and cookie takes its address from here, and only routes are written without it.
 */
public final class Urls {
    /** Templates call this class from any depth, so the path goes with the thread and not through each of them. */
    private static final ThreadLocal<String> BASE_PATH = ThreadLocal.withInitial(() -> "");

    private Urls() {}

    /** Does the work of a request, with every address under {@code basePath}. */
    public static void under(String basePath, Runnable work) {
        var unused = getUnder(basePath, () -> {
            work.run();
            return true;
        });
    }

    /** The same for work that has a result. */
    public static <T> T getUnder(String basePath, Supplier<T> work) {
        String outer = BASE_PATH.get();
        BASE_PATH.set(basePath);
        try {
            return work.get();
        } finally {
            BASE_PATH.set(outer);
        }
    }

    /** The address of a route's path, such as {@code /fleet}. */
    public static String of(String path) {
        return BASE_PATH.get() + path;
    }

    public static String space(String space) {
        return of("/spaces/" + PercentEncoding.encodeSegment(space));
    }

    public static String file(String space) {
        return space(space) + "/file";
    }

    public static String spacePart(String space, String part) {
        return space(space) + "/parts/" + part;
    }

    public static String audit(String space) {
        return space(space) + "/audit";
    }

    public static String webhooks(String space) {
        return space(space) + "/webhooks";
    }

    public static String webhook(WebhookAnswer webhook) {
        return webhooks(webhook.space()) + "/" + webhook.id();
    }

    public static String keys(String space) {
        return space(space) + "/keys";
    }

    public static String key(String space, String id) {
        return keys(space) + "/" + PercentEncoding.encodeSegment(id);
    }

    public static String key(KeyAnswer key) {
        return key(key.space(), key.id().value());
    }

    public static String owners(String space) {
        return space(space) + "/owners";
    }

    public static String owner(String space, String owner) {
        return with(space(space) + "/owner", "name", owner);
    }

    public static String owner(OwnerAnswer owner) {
        return owner(owner.space(), owner.owner());
    }

    /** Where one of an owner's forms is sent. */
    public static String ownerAction(OwnerAnswer owner, String action) {
        return with(space(owner.space()) + "/owner/" + action, "name", owner.owner());
    }

    /** Adds a parameter, unless its value is empty. */
    public static String with(String url, String name, String value) {
        return value.isEmpty()
                ? url
                : url + (url.contains("?") ? "&" : "?") + name + "=" + PercentEncoding.encodeSegment(value);
    }
}
