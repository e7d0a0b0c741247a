/** The forms that change balances. */
@NullMarked
package dev.keyward.dashboard.credits;

import org.jspecify.annotations.NullMarked;
