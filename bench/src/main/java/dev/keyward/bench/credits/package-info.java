/** What selling an API costs a check, and how far a fleet overspends. */
@NullMarked
package dev.keyward.bench.credits;

import org.jspecify.annotations.NullMarked;
