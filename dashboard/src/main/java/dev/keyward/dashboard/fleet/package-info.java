/** The verifiers, and finishing an upgrade. */
@NullMarked
package dev.keyward.dashboard.fleet;

import org.jspecify.annotations.NullMarked;
