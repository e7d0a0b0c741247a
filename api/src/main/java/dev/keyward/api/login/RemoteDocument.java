package dev.keyward.api.login;

import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jose.util.ResourceRetriever;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URL;
import java.util.Map;

/** A small document of public keys at an address that an operator has named. */
public final class RemoteDocument {
    private static final int TIMEOUT_MILLIS = 5_000;
    private static final int MAX_BYTES = 512 * 1024;

    private final URI url;
    private final ResourceRetriever retriever;

    /** The environment may name a proxy. */
    public RemoteDocument(URI url, Map<String, String> environment) {
        this(url, new ProxyVariables(environment));
    }

    RemoteDocument(URI url, ProxyVariables proxies) {
        this.url = url;
        this.retriever = new DefaultResourceRetriever(TIMEOUT_MILLIS, TIMEOUT_MILLIS, MAX_BYTES) {
            /** A redirect would lead to a host that the operator did not name. */
            @Override
            protected HttpURLConnection openHTTPConnection(URL same) throws IOException {
                HttpURLConnection connection = proxies.open(url);
                connection.setInstanceFollowRedirects(false);
                return connection;
            }
        };
    }

    public String fetch() throws IOException {
        return retriever.retrieveResource(url.toURL()).getContent();
    }
}
