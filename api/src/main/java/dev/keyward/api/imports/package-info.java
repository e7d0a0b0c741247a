/** Judging the rows of an import: each alone, against the others, and against the keys that exist. */
@NullMarked
package dev.keyward.api.imports;

import org.jspecify.annotations.NullMarked;
