/** {@code keyward demo}. */
@NullMarked
package dev.keyward.cli.demo;

import org.jspecify.annotations.NullMarked;
