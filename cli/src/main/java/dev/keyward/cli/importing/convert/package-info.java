/** Turns a row of a file into a key that may do no more than it could at its source. */
@NullMarked
package dev.keyward.cli.importing.convert;

import org.jspecify.annotations.NullMarked;
