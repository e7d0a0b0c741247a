/** The proxy's port: it checks each request, and forwards those that pass to the protected API. */
@NullMarked
package dev.keyward.proxy;

import org.jspecify.annotations.NullMarked;
