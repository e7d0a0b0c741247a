package dev.keyward.cli.options;

import dev.keyward.cli.client.ApiRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Makes a write depend on what was read before it. */
public final class IfMatchOption {
    @Option(
            names = "--if-match",
            paramLabel = "ETAG",
            description = "Refuse if it has changed since 'get' showed this etag.")
    @Nullable
    String etag;

    public ApiRequest on(ClientOptions client, ApiRequest call) {
        if (etag == null) {
            return call;
        }
        // A shell takes the quotes off a pasted etag.
        String bare = etag.strip().replaceFirst("^\"(.*)\"$", "$1");
        if (!bare.matches("[!#-~]+")) {
            throw client.wrongUsage("--if-match must be the etag that 'get' shows.");
        }
        return call.header("If-Match", '"' + bare + '"');
    }
}
