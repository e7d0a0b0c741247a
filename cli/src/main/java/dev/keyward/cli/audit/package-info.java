/** {@code keyward audit}, as far as it works through the API. */
@NullMarked
package dev.keyward.cli.audit;

import org.jspecify.annotations.NullMarked;
