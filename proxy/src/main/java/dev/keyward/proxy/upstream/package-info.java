/** The API's addresses, and the connections to them. */
@NullMarked
package dev.keyward.proxy.upstream;

import org.jspecify.annotations.NullMarked;
