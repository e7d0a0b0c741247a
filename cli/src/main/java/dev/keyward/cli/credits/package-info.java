/** The commands for balances, and for what owners have used. */
@NullMarked
package dev.keyward.cli.credits;

import org.jspecify.annotations.NullMarked;
