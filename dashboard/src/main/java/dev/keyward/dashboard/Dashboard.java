package dev.keyward.dashboard;

import dev.keyward.api.Pages;
import dev.keyward.api.operations.Operations;
import dev.keyward.dashboard.audit.AuditPages;
import dev.keyward.dashboard.credits.CreditActions;
import dev.keyward.dashboard.fleet.FleetPages;
import dev.keyward.dashboard.keys.KeyActions;
import dev.keyward.dashboard.keys.KeyPages;
import dev.keyward.dashboard.owners.OwnerPages;
import dev.keyward.dashboard.portal.PortalPages;
import dev.keyward.dashboard.reference.ReferencePage;
import dev.keyward.dashboard.signin.SignInPages;
import dev.keyward.dashboard.signin.SsoPages;
import dev.keyward.dashboard.spaces.SpaceForms;
import dev.keyward.dashboard.spaces.SpaceListPage;
import dev.keyward.dashboard.spaces.SpacePages;
import dev.keyward.dashboard.spaces.TryKeyForm;
import dev.keyward.dashboard.visits.AdminVisit;
import dev.keyward.dashboard.visits.PageDispatcher;
import dev.keyward.dashboard.visits.PageRoute;
import dev.keyward.dashboard.visits.Sessions;
import dev.keyward.dashboard.webhooks.WebhookPages;
import io.undertow.server.HttpServerExchange;
import java.util.List;
import java.util.stream.Stream;

/** Every page. A new group of pages is registered here. */
public final class Dashboard implements Pages {
    private final PageDispatcher dispatcher;

    public Dashboard(Pages.Parts parts) {
        Operations operations = parts.operations();
        Sessions sessions = new Sessions(parts.sealer());
        AuditPages audit = new AuditPages(operations);
        KeyPages keys = new KeyPages(operations, audit);
        List<PageRoute<AdminVisit>> forAdmins = Stream.of(
                        keys.routes(),
                        new KeyActions(operations, parts.addresses()).routes(),
                        new OwnerPages(operations, keys, parts.addresses()).routes(),
                        new CreditActions(operations).routes(),
                        new SpaceListPage(operations).routes(),
                        new SpacePages(operations).routes(),
                        new SpaceForms(operations).routes(),
                        new TryKeyForm(parts.verifier(), parts.logins()).routes(),
                        audit.routes(),
                        new WebhookPages(operations).routes(),
                        new FleetPages(operations).routes(),
                        new ReferencePage(parts.openApi()).routes())
                .flatMap(List::stream)
                .toList();
        this.dispatcher = new PageDispatcher(
                parts,
                sessions,
                Stream.concat(
                                new SignInPages(sessions, parts.admins(), parts.links()).routes().stream(),
                                SsoPages.routes(parts, sessions).stream())
                        .toList(),
                forAdmins,
                new PortalPages(operations).routes());
    }

    @Override
    public boolean serve(HttpServerExchange exchange) {
        return dispatcher.serve(exchange);
    }
}
