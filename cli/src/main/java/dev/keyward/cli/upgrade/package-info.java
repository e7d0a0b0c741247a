/** {@code keyward upgrade}. */
@NullMarked
package dev.keyward.cli.upgrade;

import org.jspecify.annotations.NullMarked;
