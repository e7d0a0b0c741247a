package dev.keyward.dashboard.visits;

import dev.keyward.api.access.Peer;
import dev.keyward.api.routing.RequestTarget;
import dev.keyward.dashboard.forms.PostedForm;
import java.util.Map;

/** A request as it arrived. {@code path} holds the values of its route's {@code {names}}. */
record BrowserRequest(
        Peer peer, String requestId, boolean https, Map<String, String> path, RequestTarget target, PostedForm form) {}
