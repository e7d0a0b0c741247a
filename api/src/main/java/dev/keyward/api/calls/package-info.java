/** What an operation needs to know of a request, whether that came to a route or to a page. */
@NullMarked
package dev.keyward.api.calls;

import org.jspecify.annotations.NullMarked;
