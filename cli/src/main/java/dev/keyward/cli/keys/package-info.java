/** {@code keyward keys}. */
@NullMarked
package dev.keyward.cli.keys;

import org.jspecify.annotations.NullMarked;
