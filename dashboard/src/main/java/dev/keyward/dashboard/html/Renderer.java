package dev.keyward.dashboard.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;

/** Renders templates, which escape every value, and sends them with the headers that confine a page. */
public final class Renderer {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
                    + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private final TemplateEngine engine = TemplateEngine.createPrecompiled(
            null, ContentType.Html, Renderer.class.getClassLoader(), "dev.keyward.dashboard.templates");

    String html(Response response) {
        StringOutput html = new StringOutput();
        if (response.template() != null) {
            engine.render(response.template(), response.parameters(), html);
        }
        return html.toString();
    }

    public void send(HttpServerExchange exchange, Response response) {
        String html = html(response);
        HeaderMap headers = exchange.setStatusCode(response.status())
                .getResponseHeaders()
                .put(Headers.CONTENT_TYPE, "text/html; charset=utf-8")
                .put(Headers.CACHE_CONTROL, "no-store")
                .put(Headers.CONTENT_SECURITY_POLICY, POLICY)
                .put(Headers.X_CONTENT_TYPE_OPTIONS, "nosniff")
                .put(Headers.REFERRER_POLICY, "same-origin");
        response.headers().forEach((name, value) -> headers.put(new HttpString(name), value));
        response.cookies().forEach(cookie -> headers.add(Headers.SET_COOKIE, cookie));
        exchange.getResponseSender().send(html, UTF_8);
    }
}
