/** Prints answers as text, tables, JSON and CSV. */
@NullMarked
package dev.keyward.cli.output;

import org.jspecify.annotations.NullMarked;
