/** {@code keyward status}: every node, and what is wrong with it. */
@NullMarked
package dev.keyward.cli.status;

import org.jspecify.annotations.NullMarked;
