/** What the HTTP API answers, as the OpenAPI file fixes it. The routes write these records, and the pages and the
 * command line read them. A set of values that a later release may add to is text here, so that an older client still reads it. */
@NullMarked
package dev.keyward.schemas.answers;

import org.jspecify.annotations.NullMarked;
