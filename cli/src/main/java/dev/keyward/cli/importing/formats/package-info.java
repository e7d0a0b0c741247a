/** Reads the rows of CSV and JSON files, in any encoding. */
@NullMarked
package dev.keyward.cli.importing.formats;

import org.jspecify.annotations.NullMarked;
