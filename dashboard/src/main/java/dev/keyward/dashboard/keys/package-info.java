/** An administrator's pages for keys. */
@NullMarked
package dev.keyward.dashboard.keys;

import org.jspecify.annotations.NullMarked;
