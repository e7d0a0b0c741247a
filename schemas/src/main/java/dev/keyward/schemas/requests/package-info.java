/** What callers of the HTTP API send, and how it is validated. The routes, the pages and the command line share it. */
@NullMarked
package dev.keyward.schemas.requests;

import org.jspecify.annotations.NullMarked;
