/** Which column of a file gives which field, and how its values are read. */
@NullMarked
package dev.keyward.cli.importing.columns;

import org.jspecify.annotations.NullMarked;
