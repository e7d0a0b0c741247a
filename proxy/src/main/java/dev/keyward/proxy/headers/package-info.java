/** Which headers pass between a client and the API, and which the proxy writes itself. */
@NullMarked
package dev.keyward.proxy.headers;

import org.jspecify.annotations.NullMarked;
