/** The keys that sign access tokens, and how a token is told from a key or a login. */
@NullMarked
package dev.keyward.schemas.tokens;

import org.jspecify.annotations.NullMarked;
