package dev.keyward.dashboard.assets;

import static java.util.Objects.requireNonNull;

import dev.keyward.dashboard.html.Urls;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** Static files, under a path that changes with their content, so that browsers can keep them for good. */
public final class Assets {
    private static final String PREFIX = "/assets/";
    private static final List<String> OWN = List.of(
            "base.css",
            "parts.css",
            "page.js",
            "keys.js",
            "requests.js",
            "times.js",
            "chart.js",
            "editor.js",
            "icon.svg");
    private static final Map<String, String> TYPES =
            Map.of("css", "text/css; charset=utf-8", "js", "text/javascript; charset=utf-8", "svg", "image/svg+xml");
    private static final Map<String, ByteBuffer> FILES = load();
    private static final String CURRENT = PREFIX + version() + "/";

    private Assets() {}

    public static String url(String name) {
        var unused = requireNonNull(FILES.get(name), name);
        return Urls.of(path(name));
    }

    private static String path(String name) {
        return CURRENT + name;
    }

    /** Whether the path is exactly one that {@link #url} gives. An API behind the proxy may have assets of its own. */
    public static boolean isUrl(String path) {
        return path.startsWith(CURRENT) && FILES.containsKey(path.substring(CURRENT.length()));
    }

    /** Answers if the path is that of a file, and says whether it was. */
    public static boolean serve(HttpServerExchange exchange) {
        String path = exchange.getRequestURI();
        String name = path.substring(path.lastIndexOf('/') + 1);
        ByteBuffer file = path.startsWith(PREFIX) ? FILES.get(name) : null;
        if (file == null) {
            return false;
        }
        // During an upgrade, a page from one release may ask a node of the other.
        String caching = path.equals(path(name)) ? "public, max-age=31536000, immutable" : "no-store";
        exchange.getResponseHeaders()
                .put(Headers.CONTENT_TYPE, TYPES.get(name.substring(name.lastIndexOf('.') + 1)))
                .put(Headers.X_CONTENT_TYPE_OPTIONS, "nosniff")
                .put(Headers.CACHE_CONTROL, caching);
        exchange.getResponseSender().send(file.duplicate());
        return true;
    }

    private static Map<String, ByteBuffer> load() {
        Map<String, ByteBuffer> files = new TreeMap<>();
        OWN.forEach(name -> files.put(name, ByteBuffer.wrap(read(name))));
        files.put("htmx.js", library("htmx.org", "dist/htmx.min.js"));
        files.put("uplot.js", library("uplot", "dist/uPlot.iife.min.js"));
        files.put("uplot.css", library("uplot", "dist/uPlot.min.css"));
        files.put("codemirror.js", library("codemirror", "lib/codemirror.js"));
        files.put("codemirror.css", library("codemirror", "lib/codemirror.css"));
        files.put("codemirror-yaml.js", library("codemirror", "mode/yaml/yaml.js"));
        return files;
    }

    /** A file of a WebJar, whose version only the pom names. */
    private static ByteBuffer library(String artifact, String path) {
        Properties pom = new Properties();
        try {
            pom.load(new ByteArrayInputStream(read("/META-INF/maven/org.webjars.npm/" + artifact + "/pom.properties")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteBuffer.wrap(
                read("/META-INF/resources/webjars/" + artifact + "/" + pom.getProperty("version") + "/" + path));
    }

    private static byte[] read(String resource) {
        try (InputStream file = requireNonNull(Assets.class.getResourceAsStream(resource), resource)) {
            return file.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String version() {
        CRC32 sum = new CRC32();
        FILES.values().forEach(file -> sum.update(file.duplicate()));
        return Long.toHexString(sum.getValue());
    }
}
