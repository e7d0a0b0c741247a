package dev.keyward.proxy;

import java.net.URI;
import java.time.Duration;
import java.util.List;

/**
 * What a proxy stands in front of.
 *
 * @param upstreams the API's addresses, each with a scheme and no path
 * @param timeout how long the API may take until its answer's headers
 */
public record ProxySettings(List<URI> upstreams, String space, Duration timeout) {}
