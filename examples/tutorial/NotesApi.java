import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;

/** The API of docs/tutorial.md. It knows nothing of keys: Keyward's proxy tells it who calls. */
public class NotesApi {
    /** Takes its port. It listens on loopback only, since it believes whoever can reach it. */
    public static void main(String[] arguments) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(arguments[0])), 0);
        server.createContext("/", request -> {
            try (request) {
                String owner = request.getRequestHeaders().getFirst("X-Auth-Owner");
                byte[] body = ("Hello, " + owner).getBytes(StandardCharsets.UTF_8);
                request.sendResponseHeaders(200, body.length);
                request.getResponseBody().write(body);
            }
        });
        server.start();
        System.out.println("The notes API is ready.");
    }
}
