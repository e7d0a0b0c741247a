package dev.keyward.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.keyward.app.testing.Answer;
import dev.keyward.app.testing.Client;
import dev.keyward.app.testing.HeldRequest;
import dev.keyward.app.testing.TestNode;
import dev.keyward.app.testing.TestSpace;
import dev.keyward.schemas.codec.PercentEncoding;
import java.io.IOException;
import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A browser's part in a session, by plain HTTP: its cookie, and the token that its pages hold. */
public record Visitor(Client client, String cookie, String token) {
    private static final String TOKEN_HEADER = "Keyward-Page-Token";

    static Answer signIn(Client client, String credential) {
        return client.with(TOKEN_HEADER, "none")
                .post("/sign-in", "credential=" + PercentEncoding.encodeSegment(credential));
    }

    public static Answer redeem(Client client, String link) {
        return client.with(TOKEN_HEADER, "none")
                .post("/portal/open", "link=" + URI.create(link).getFragment());
    }

    public static Visitor admin(TestNode node, String credential) {
        return after(node, signIn(node.anonymous(), credential), "/reference");
    }

    static Visitor owner(TestSpace space, String owner) {
        return opening(space.node(), BrowserTestBase.portalLink(space, owner));
    }

    static Visitor opening(TestNode node, String link) {
        return after(node, redeem(node.anonymous(), link), "/portal");
    }

    Visitor at(TestNode other) {
        return new Visitor(other.anonymous(), cookie, token);
    }

    Visitor withToken(String other) {
        return new Visitor(client, cookie, other);
    }

    public Answer get(String path) {
        return client.with("Cookie", cookie).with("Accept", "text/html").get(path);
    }

    public Answer post(String path, String form) {
        return client.with("Cookie", cookie).with(TOKEN_HEADER, token).post(path, form);
    }

    HeldRequest hold(TestNode node, String path, String form) throws IOException {
        return new HeldRequest(node, "POST " + path, form, "Cookie: " + cookie, TOKEN_HEADER + ": " + token);
    }

    public static Visitor after(TestNode node, Answer entrance, String page) {
        Visitor visitor = new Visitor(
                node.anonymous(), entrance.expect(204).header("Set-Cookie").split(";", 2)[0], "");
        Matcher token = Pattern.compile("name=\"page-token\" content=\"(\\w+)\"")
                .matcher(visitor.get(page).expect(200).text());
        assertThat(token.find()).isTrue();
        return visitor.withToken(token.group(1));
    }
}
