/** Checks of access tokens, genuine and forged, beside checks of keys. */
@NullMarked
package dev.keyward.bench.tokens;

import org.jspecify.annotations.NullMarked;
