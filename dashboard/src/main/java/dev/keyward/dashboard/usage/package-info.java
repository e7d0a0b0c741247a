/** The chart of checks, for a space or a key. */
@NullMarked
package dev.keyward.dashboard.usage;

import org.jspecify.annotations.NullMarked;
