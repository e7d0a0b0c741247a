package dev.keyward.dashboard.html;

import dev.keyward.schemas.answers.KeyAnswer;
import dev.keyward.schemas.answers.OwnerAnswer;
import dev.keyward.schemas.codec.PercentEncoding;

/** The addresses of the dashboard's pages. */
public final class Urls {
    private Urls() {}

    public static String space(String space) {
        return "/spaces/" + PercentEncoding.encodeSegment(space);
    }

    public static String file(String space) {
        return space(space) + "/file";
    }

    public static String audit(String space) {
        return space(space) + "/audit";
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
