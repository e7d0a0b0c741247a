/** {@code keyward verifiers}. */
@NullMarked
package dev.keyward.cli.verifiers;

import org.jspecify.annotations.NullMarked;
