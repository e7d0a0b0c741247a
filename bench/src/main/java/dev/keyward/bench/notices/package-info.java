/** What notices and the rule for idle keys cost while nothing is due. */
@NullMarked
package dev.keyward.bench.notices;

import org.jspecify.annotations.NullMarked;
