/** The upgrade run: a fleet under load moves between an earlier release and this build. */
@NullMarked
package dev.keyward.bench.upgrade;

import org.jspecify.annotations.NullMarked;
