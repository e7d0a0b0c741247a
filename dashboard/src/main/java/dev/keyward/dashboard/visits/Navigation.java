package dev.keyward.dashboard.visits;

import static java.util.Objects.requireNonNullElse;

import dev.keyward.api.access.Admin;
import dev.keyward.api.access.AdminRight;
import dev.keyward.dashboard.html.PageFrame;
import dev.keyward.dashboard.html.Urls;
import dev.keyward.registry.readmodel.ReadModel;
import dev.keyward.schemas.events.Actor;
import dev.keyward.schemas.keys.Key;
import dev.keyward.schemas.keys.KeyId;
import dev.keyward.schemas.requests.OwnerFilter;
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
                .sorted(Comparator.comparing(this::isRetired)
                        .thenComparing(space -> !space.id().equals(Space.DEFAULT))
                        .thenComparing(space -> space.id().equals(Space.ADMIN)))
                .toList();
        this.current = spaces.stream()
                .filter(space -> space.id().equals(wanted))
                .findFirst()
                .or(() -> spaces.stream()
                        .filter(space -> !space.id().equals(Space.ADMIN) && !isRetired(space) && isInUse(space))
                        .findFirst())
                .orElse(spaces.isEmpty() ? null : spaces.get(0));
    }

    @Nullable
    String home() {
        return current == null ? null : tabs(current.id(), null).get(0).href();
    }

    List<PageFrame.SpaceLink> spaces() {
        return spaces.stream()
                .filter(space -> !space.id().equals(Space.ADMIN))
                .map(space ->
                        new PageFrame.SpaceLink(space.id(), label(space), sameTab(space.id(), null), isRetired(space)))
                .toList();
    }

    PageFrame frame(String title, @Nullable String section, String token, boolean stale) {
        String id = current == null ? "" : current.id();
        List<PageFrame.Link> general = new ArrayList<>();
        if (admin.may(AdminRight.READ, Space.ADMIN) && !id.equals(Space.ADMIN)) {
            general.add(link("Admin keys", Urls.keys(Space.ADMIN), section));
        }
        if (admin.may(AdminRight.READ, null)) {
            general.add(link("Fleet", Urls.with(Urls.of("/fleet"), "space", id), section));
        }
        general.add(link("API reference", Urls.with(Urls.of("/reference"), "space", id), section));
        boolean off = current != null && isRetired(current);
        List<PageFrame.Link> choices = spaces.stream()
                .filter(space -> space.id().equals(id)
                        || (!isRetired(space) && !space.id().equals(Space.ADMIN)))
                .map(space -> new PageFrame.Link(
                        label(space), sameTab(space.id(), section), space.id().equals(id)))
                .toList();
        return new PageFrame(
                title,
                token,
                stale,
                new PageFrame.Menu(
                        who(),
                        id,
                        current == null ? "No space" : label(current),
                        off,
                        choices,
                        current == null ? List.of() : tabs(id, section),
                        general));
    }

    private List<PageFrame.Link> tabs(String space, @Nullable String section) {
        List<PageFrame.Link> tabs = new ArrayList<>();
        if (admin.may(AdminRight.READ, space) || admin.may(AdminRight.WRITE, space)) {
            tabs.add(link("Keys", Urls.keys(space), section));
        }
        if (admin.may(AdminRight.READ, space)) {
            tabs.add(link("Owners", Urls.owners(space), section));
        }
        if (admin.may(AdminRight.READ_OR_CONFIGURE, space)) {
            tabs.add(link("Space", Urls.space(space), section));
            tabs.add(link("Space file", Urls.file(space), section));
        }
        if (admin.may(AdminRight.AUDIT, space)) {
            tabs.add(link("Audit log", Urls.audit(space), section));
        }
        if (admin.may(AdminRight.CONFIGURE, space) && admin.may(AdminRight.AUDIT, space)) {
            tabs.add(link("Webhooks", Urls.webhooks(space), section));
        }
        return tabs;
    }

    /** Only those who may see a space's file learn that. */
    private boolean isRetired(Space space) {
        return !space.enabled() && admin.may(AdminRight.READ_OR_CONFIGURE, space.id());
    }

    private boolean isInUse(Space space) {
        return !model.owners()
                .list(space, OwnerFilter.ALL, new PageRequest(1, null))
                .items()
                .isEmpty();
    }

    private String sameTab(String space, @Nullable String section) {
        List<PageFrame.Link> tabs = tabs(space, section);
        return tabs.stream()
                .filter(PageFrame.Link::current)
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

    private static PageFrame.Link link(String label, String href, @Nullable String section) {
        return new PageFrame.Link(label, href, label.equals(section));
    }
}
