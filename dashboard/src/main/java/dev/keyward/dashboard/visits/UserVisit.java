package dev.keyward.dashboard.visits;

import dev.keyward.api.access.User;
import dev.keyward.api.calls.Call;
import dev.keyward.dashboard.html.PageFrame;

/** A request from an end user's key page. Its calls fit the self-service operations, and no others. */
public final class UserVisit extends Visit {
    private final Sessions.Session session;
    private final User user;

    UserVisit(BrowserRequest request, Sessions.Session session, User user) {
        super(request);
        this.session = session;
        this.user = user;
    }

    public User user() {
        return user;
    }

    public Call<User> call() {
        return callAs(user, user.actor());
    }

    public PageFrame frame(String title) {
        return new PageFrame(title, session.token(), isStale(), null);
    }
}
