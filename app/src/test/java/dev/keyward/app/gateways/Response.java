package dev.keyward.app.gateways;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.keyward.schemas.codec.Json;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** An HTTP answer. A repeated header's values are joined with commas. */
record Response(int status, Map<String, String> headers, String body) {

    static Response read(InputStream socket, boolean headOnly) throws IOException {
        InputStream in = new BufferedInputStream(socket);
        int status = Integer.parseInt(line(in).split(" ", -1)[1]);
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line = line(in); !line.isEmpty(); line = line(in)) {
            String[] parts = line.split(": ?", 2);
            headers.merge(parts[0], parts[1], (first, second) -> first + ", " + second);
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        if (status == 101) {
            // The first frame, which the test's API keeps short.
            body.write(in.readNBytes(in.readNBytes(2)[1]));
        } else if (!headOnly && headers.containsKey("Transfer-Encoding")) {
            for (int size = Integer.parseInt(line(in), 16); size > 0; size = Integer.parseInt(line(in), 16)) {
                body.write(in.readNBytes(size));
                line(in);
            }
        } else if (!headOnly) {
            body.write(in.readNBytes(Integer.parseInt(headers.getOrDefault("Content-Length", "1000000"))));
        }
        return new Response(status, headers, body.toString(UTF_8));
    }

    String header(String name) {
        return headers.get(name);
    }

    JsonNode json() {
        return Json.read(body.getBytes(UTF_8), JsonNode.class);
    }

    String text(String field) {
        return json().path(field).asText(null);
    }

    /** Such as {@code 200} or {@code 401 REVOKED}. */
    String outcome() {
        String code = body.startsWith("{") ? json().at("/error/code").asText() : "";
        return (status + " " + code).strip();
    }

    /** A header as the API behind the gateway received it, or null. */
    String received(String header) {
        return expect(200)
                .json()
                .get("headers")
                .path(header.toLowerCase(Locale.ROOT))
                .asText(null);
    }

    Response expect(int expected) {
        assertThat(status).as(body).isEqualTo(expected);
        return this;
    }

    private static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException("The answer ended early");
            }
            line.append((char) c);
        }
        return line.toString().stripTrailing();
    }
}
