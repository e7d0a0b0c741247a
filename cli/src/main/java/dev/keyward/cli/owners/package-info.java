/** {@code keyward owners}. */
@NullMarked
package dev.keyward.cli.owners;

import org.jspecify.annotations.NullMarked;
