package dev.keyward.api.sso;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPRequestSender;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.http.ReadOnlyHTTPRequest;
import dev.keyward.api.login.ProxyVariables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.Map;

/** Sends the library's requests through the operator's proxy, follows no redirect, and bounds each answer. */
final class ProviderConnection implements HTTPRequestSender {
    private static final int TIMEOUT_MILLIS = 5_000;
    private static final int MAX_BYTES = 512 * 1024;

    private final ProxyVariables proxies;

    ProviderConnection(Map<String, String> environment) {
        this.proxies = new ProxyVariables(environment);
    }

    /** The document at an address. */
    String get(URI url) throws IOException {
        HTTPResponse response = send(new HTTPRequest(HTTPRequest.Method.GET, url));
        if (response.getStatusCode() != 200) {
            throw new IOException(url + " answered with status " + response.getStatusCode());
        }
        return response.getBody();
    }

    @Override
    public HTTPResponse send(ReadOnlyHTTPRequest request) throws IOException {
        if (!SsoSettings.isSafe(request.getURI())) {
            throw new IOException(request.getURI() + " is not an HTTPS address");
        }
        HttpURLConnection connection = proxies.open(request.getURI());
        try {
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            connection.setRequestMethod(request.getMethod().name());
            connection.setRequestProperty("Accept", "application/json");
            request.getHeaderMap()
                    .forEach((name, values) -> connection.setRequestProperty(name, String.join(", ", values)));
            if (request.getBody() != null) {
                connection.setDoOutput(true);
                try (OutputStream out = connection.getOutputStream()) {
                    out.write(request.getBody().getBytes(UTF_8));
                }
            }
            HTTPResponse response = new HTTPResponse(connection.getResponseCode());
            response.setHeader("Content-Type", connection.getContentType());
            try (InputStream in =
                    response.getStatusCode() < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                response.setBody(in == null ? "" : read(in));
            }
            return response;
        } finally {
            connection.disconnect();
        }
    }

    private static String read(InputStream in) throws IOException {
        long deadline = System.nanoTime() + Duration.ofMillis(TIMEOUT_MILLIS).toNanos();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        byte[] chunk = new byte[8192];
        for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
            body.write(chunk, 0, length);
            if (body.size() > MAX_BYTES || System.nanoTime() - deadline > 0) {
                throw new IOException("an answer was over 512 KiB, or took over 5 seconds");
            }
        }
        return body.toString(UTF_8);
    }
}
