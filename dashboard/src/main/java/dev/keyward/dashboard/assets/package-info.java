/** The scripts, styles and icon of the pages, served out of the jar. */
@NullMarked
package dev.keyward.dashboard.assets;

import org.jspecify.annotations.NullMarked;
