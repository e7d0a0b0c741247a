/** A space's overview, its file, and trying a key. */
@NullMarked
package dev.keyward.dashboard.spaces;

import org.jspecify.annotations.NullMarked;
