/** The entry point of the keyward command, and the tree of its subcommands. */
@NullMarked
package dev.keyward.app;

import org.jspecify.annotations.NullMarked;
