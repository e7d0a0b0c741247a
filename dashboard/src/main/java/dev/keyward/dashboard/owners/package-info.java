/** The list of owners, and the page of one. */
@NullMarked
package dev.keyward.dashboard.owners;

import org.jspecify.annotations.NullMarked;
