/** What every command shares: its variables and standard streams, and the way from a failure to a message and an exit code. */
@NullMarked
package dev.keyward.cli.terminal;

import org.jspecify.annotations.NullMarked;
