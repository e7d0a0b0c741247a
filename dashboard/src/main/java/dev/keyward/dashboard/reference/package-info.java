/** The API reference. */
@NullMarked
package dev.keyward.dashboard.reference;

import org.jspecify.annotations.NullMarked;
