/** The flags and arguments that several commands take. */
@NullMarked
package dev.keyward.cli.options;

import org.jspecify.annotations.NullMarked;
