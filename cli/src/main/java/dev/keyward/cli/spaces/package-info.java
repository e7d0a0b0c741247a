/** {@code keyward spaces}. */
@NullMarked
package dev.keyward.cli.spaces;

import org.jspecify.annotations.NullMarked;
