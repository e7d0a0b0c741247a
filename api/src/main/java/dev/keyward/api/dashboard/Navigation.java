package dev.keyward.api.dashboard;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.api.dashboard.view.Frame;
import dev.keyward.api.dashboard.view.Links;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.PageRequest;
import dev.keyward.schemas.spaces.ConfiguredSpace;
import dev.keyward.schemas.spaces.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The spaces and tabs that one administrator's credential opens. */
final class Navigation {
    private final Admin admin;
    private final ReadModel model;
    private final List<Space> spaces;
    private final @Nullable Space current;

    /** {@code wanted} is the space of the page; without one that is open to the administrator, the first with keys stands in. */
    Navigation(Admin admin, ReadModel model, String wanted) {
        this.admin = admin;
        this.model = model;
        this.spaces = model.spaces().stream()
                .map(ConfiguredSpace::space)
                .filter(space -> !tabs(space.id(), null).isEmpty())
                .sorted(Comparator.comparing((Space space) -> !space.id().equals(Space.DEFAULT))
                        .thenComparing(space -> space.id().equals(Space.ADMIN)))
                .toList();
        this.current = spaces.stream()
                .filter(space -> space.id().equals(wanted))
                .findFirst()
                .or(() -> spaces.stream()
                        .filter(space -> !space.id().equals(Space.ADMIN) && isInUse(space))
                        .findFirst())
                .orElse(spaces.isEmpty() ? null : spaces.get(0));
    }

    @Nullable
    String home() {
        return current == null ? null : tabs(current.id(), null).get(0).href();
    }

    Frame frame(String title, @Nullable String section, String token, boolean stale) {
        String id = current == null ? "" : current.id();
        List<Frame.Link> general = new ArrayList<>();
        if (admin.may(AdminRight.READ, null)) {
            general.add(link("Fleet", Links.with("/fleet", "space", id), section));
        }
        general.add(link("API reference", Links.with("/reference", "space", id), section));
        boolean off = current != null && !current.enabled() && admin.may(AdminRight.READ_OR_CONFIGURE, id);
        List<Frame.Link> choices = spaces.stream()
                .map(space -> new Frame.Link(
                        label(space), sameTab(space.id(), section), space.id().equals(id)))
                .toList();
        return new Frame(
                title,
                token,
                stale,
                new Frame.Menu(
                        who(),
                        id,
                        current == null ? "No space" : label(current),
                        off,
                        choices,
                        current == null ? List.of() : tabs(id, section),
                        general));
    }

    private List<Frame.Link> tabs(String space, @Nullable String section) {
        List<Frame.Link> tabs = new ArrayList<>();
        if (admin.may(AdminRight.READ, space) || admin.may(AdminRight.WRITE, space)) {
            tabs.add(link("Keys", Links.keys(space), section));
        }
        if (admin.may(AdminRight.READ, space)) {
            tabs.add(link("Owners", Links.owners(space), section));
        }
        if (admin.may(AdminRight.READ_OR_CONFIGURE, space)) {
            tabs.add(link("Space", Links.space(space), section));
            tabs.add(link("Space file", Links.file(space), section));
        }
        if (admin.may(AdminRight.AUDIT, space)) {
            tabs.add(link("Audit log", Links.audit(space), section));
        }
        return tabs;
    }

    private boolean isInUse(Space space) {
        return !model.owners()
                .list(space.id(), new PageRequest(1, null))
                .items()
                .isEmpty();
    }

    private String sameTab(String space, @Nullable String section) {
        List<Frame.Link> tabs = tabs(space, section);
        return tabs.stream()
                .filter(Frame.Link::current)
                .findFirst()
                .orElse(tabs.get(0))
                .href();
    }

    private String label(Space space) {
        return admin.may(AdminRight.READ_OR_CONFIGURE, space.id())
                ? requireNonNullElse(space.name(), space.id())
                : space.id();
    }

    private String who() {
        Actor actor = admin.actor();
        Key key = actor.kind() == Actor.Kind.ADMIN_KEY ? model.keys().withId(Space.ADMIN, new KeyId(actor.id())) : null;
        String kind = actor.kind() == Actor.Kind.ADMIN_KEY ? "Admin key " : "Login ";
        return actor.kind() == Actor.Kind.ROOT
                ? "Root key"
                : kind + (key != null ? key.settings().name() : actor.id());
    }

    private static Frame.Link link(String label, String href, @Nullable String section) {
        return new Frame.Link(label, href, label.equals(section));
    }
}
