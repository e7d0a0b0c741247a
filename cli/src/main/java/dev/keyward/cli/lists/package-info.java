/** Walks the pages of a list, to show or export it. */
@NullMarked
package dev.keyward.cli.lists;

import org.jspecify.annotations.NullMarked;
