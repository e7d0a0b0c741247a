package dev.keyward.api.check;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.keyward.api.http.ErrorAnswer;
import dev.keyward.schemas.codec.Json;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HttpString;

/**
 * nginx's {@code auth_request} relays no body, and turns any refusal but 401 and 403 into 500. So the real status and
 * body travel in headers, from which the shipped configuration restores them.
 */
final class NginxRefusals {
    private static final HttpString STATUS = new HttpString("X-Auth-Status");
    private static final HttpString BODY = new HttpString("X-Auth-Body");
    private static final ObjectWriter ASCII = Json.mapper().writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);

    private NginxRefusals() {}

    /** Sends a refused check as 401 or 403. */
    static void send(HttpServerExchange exchange, ErrorAnswer answer) {
        send(exchange, answer, answer.status() == 401 ? 401 : 403);
    }

    /** Has the client get 204 from nginx, and the API nothing. */
    static void sendNoContent(HttpServerExchange exchange) {
        exchange.setStatusCode(403).getResponseHeaders().put(STATUS, 204);
        exchange.getResponseSender().close();
    }

    /** An outage or an unknown space keeps its status, so that no configuration can take it for a bad key. */
    static void sendFault(HttpServerExchange exchange, ErrorAnswer answer) {
        send(exchange, answer, answer.status());
    }

    /** The answer has no body of its own: nginx would not read it, and so could not use the connection again. */
    private static void send(HttpServerExchange exchange, ErrorAnswer answer, int status) {
        HeaderMap headers = exchange.setStatusCode(status).getResponseHeaders();
        answer.addHeadersTo(headers);
        try {
            headers.put(STATUS, answer.status())
                    .put(BODY, ASCII.writeValueAsString(answer.body()).replace("\u007f", "\\u007F"));
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("Every tree can be written as JSON", e);
        }
        exchange.getResponseSender().close();
    }
}
