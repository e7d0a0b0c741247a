/** Prepaid credits: what was granted to an account, and the stored forms of what verifiers have spent from it. */
@NullMarked
package dev.keyward.schemas.credits;

import org.jspecify.annotations.NullMarked;
