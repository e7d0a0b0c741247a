/** Prepaid balances on a verifier: the table that checks spend from, and how the fleet agrees on what was spent. */
@NullMarked
package dev.keyward.verifier.credits;

import org.jspecify.annotations.NullMarked;
