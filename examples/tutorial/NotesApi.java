import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;

/** The API of docs/tutorial.md. It asks Keyward about every request, as a gateway would. */
public class NotesApi {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** Takes its own port, and the address of Keyward's check port. */
    public static void main(String[] arguments) throws IOException {
        URI auth = URI.create(arguments[1] + "/v1/spaces/notes/auth");
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(arguments[0])), 0);
        server.createContext("/", request -> {
            try (request) {
                handle(request, auth);
            }
        });
        server.start();
        System.out.println("The notes API is ready.");
    }

    private static void handle(HttpExchange request, URI auth) throws IOException {
        HttpResponse<String> verdict;
        try {
            verdict = ask(auth, request);
        } catch (IOException | InterruptedException e) {
            // An outage is no bad key, so never answer 401 here.
            answer(request, 503, "Keys cannot be checked at the moment.");
            return;
        }
        for (String name : List.of("RateLimit", "RateLimit-Policy", "Retry-After", "WWW-Authenticate")) {
            verdict.headers().firstValue(name).ifPresent(value -> request.getResponseHeaders().set(name, value));
        }
        if (verdict.statusCode() != 200) {
            request.getResponseHeaders().set("Content-Type", "application/json");
            answer(request, verdict.statusCode(), verdict.body());
            return;
        }
        // The request is admitted. A real API would do its work for this owner here.
        String owner = verdict.headers().firstValue("X-Auth-Owner").orElseThrow();
        answer(request, 200, "Hello, " + owner);
    }

    private static HttpResponse<String> ask(URI auth, HttpExchange request) throws IOException, InterruptedException {
        HttpRequest.Builder question = HttpRequest.newBuilder(auth)
                .timeout(Duration.ofSeconds(5))
                .header("X-Forwarded-Method", request.getRequestMethod())
                .header("X-Forwarded-Uri", request.getRequestURI().toString())
                .header("X-Forwarded-For", request.getRemoteAddress().getAddress().getHostAddress());
        for (String name : List.of("Authorization", "X-API-Key")) {
            request.getRequestHeaders().getOrDefault(name, List.of()).forEach(value -> question.header(name, value));
        }
        return CLIENT.send(question.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static void answer(HttpExchange request, int status, String text) throws IOException {
        byte[] body = (text + "\n").getBytes(StandardCharsets.UTF_8);
        request.sendResponseHeaders(status, body.length);
        request.getResponseBody().write(body);
    }
}
