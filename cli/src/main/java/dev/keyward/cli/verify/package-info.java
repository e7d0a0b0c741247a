/** {@code keyward verify}. */
@NullMarked
package dev.keyward.cli.verify;

import org.jspecify.annotations.NullMarked;
