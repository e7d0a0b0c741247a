/** Access tokens: their form, and how a verifier finds the key that one stands for. */
@NullMarked
package dev.keyward.verifier.tokens;

import org.jspecify.annotations.NullMarked;
