package com.example;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.util.UriUtils;

/** Has Keyward decide every request, and admits none that Keyward has not. It sets the attribute {@code caller}. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 10)
public class KeywardFilter extends OncePerRequestFilter {
    public record Caller(
            String kind, String owner, String keyId, String plan, List<String> scopes, List<String> deniedScopes) {}

    /** These describe the client's connection and body, or are Keyward's to believe and so ours to set. */
    private static final Pattern NOT_ASKED = Pattern.compile("(?i)host|connection|keep-alive|te|trailer"
            + "|transfer-encoding|upgrade|expect|cookie|(content|keyward|x-forwarded)-.*");

    private static final Pattern FOR_CLIENT = Pattern.compile(
            "(?i)ratelimit.*|x-ratelimit-.*|x-credits-.*|access-control-.*|vary|retry-after|www-authenticate");
    private static final String UNAVAILABLE = """
            {"error":{"code":"UNAVAILABLE","message":"API keys cannot be checked just now. Retry shortly.","status":503}}""";

    private final HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @Value("${keyward.auth-url:http://127.0.0.1:8081/v1/spaces/default/auth}")
    private URI url;

    @Value("${keyward.check-token:}")
    private String token;

    /** A login token's new signing key may take 3 seconds to fetch. */
    @Value("${keyward.timeout-seconds:4}")
    private int timeoutSeconds;

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpResponse<byte[]> answer;
        try {
            answer = ask(request);
        } catch (IOException e) {
            logger.error("Cannot ask Keyward: " + e);
            response.setHeader("Retry-After", "1");
            send(response, 503, UNAVAILABLE.getBytes(UTF_8));
            return;
        }
        answer.headers().map().forEach((name, values) -> {
            if (FOR_CLIENT.matcher(name).matches()) {
                values.forEach(value -> response.addHeader(name, value));
            }
        });
        if (answer.statusCode() != 200) {
            // A refusal, or 204 for a preflight.
            send(response, answer.statusCode(), answer.body());
            return;
        }
        request.setAttribute("caller", new Caller(one(answer, "Kind"), one(answer, "Owner"), one(answer, "Key-Id"),
                one(answer, "Plan"), all(answer, "Scopes"), all(answer, "Denied-Scopes")));
        chain.doFilter(request, response);
    }

    private HttpResponse<byte[]> ask(HttpServletRequest request) throws IOException {
        HttpRequest.Builder question = HttpRequest.newBuilder(url).timeout(Duration.ofSeconds(timeoutSeconds));
        for (String name : Collections.list(request.getHeaderNames())) {
            if (!NOT_ASKED.matcher(name).matches()) {
                question.setHeader(name, String.join(",", Collections.list(request.getHeaders(name))));
            }
        }
        List<String> hops = Collections.list(request.getHeaders("X-Forwarded-For"));
        hops.add(request.getRemoteAddr());
        String query = request.getQueryString();
        question.header("Keyward-Token", token)
                .header("X-Forwarded-Method", request.getMethod())
                .header("X-Forwarded-Uri", request.getRequestURI() + (query == null ? "" : "?" + query))
                .header("X-Forwarded-Proto", request.getScheme())
                .header("X-Forwarded-For", String.join(",", hops));
        try {
            HttpResponse<byte[]> answer = http.send(question.build(), HttpResponse.BodyHandlers.ofByteArray());
            if (answer.statusCode() < 400 && one(answer, "Kind") == null) {
                throw new IOException("the answer " + answer.statusCode() + " is not Keyward's");
            }
            return answer;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException(e);
        }
    }

    private static void send(HttpServletResponse response, int status, byte[] json) throws IOException {
        response.setStatus(status);
        response.setContentType("application/json");
        response.setHeader("Cache-Control", "no-store");
        response.getOutputStream().write(json);
    }

    private static List<String> all(HttpResponse<?> answer, String name) {
        return Stream.of(answer.headers().firstValue("X-Auth-" + name).orElse("-").split(" "))
                .filter(word -> !word.equals("-"))
                .map(word -> UriUtils.decode(word, UTF_8))
                .toList();
    }

    private static String one(HttpResponse<?> answer, String name) {
        return all(answer, name).stream().findFirst().orElse(null);
    }
}
