/** A hash table outside the heap, for what a verifier holds of each key: the collector has none of it to copy. */
@NullMarked
package dev.keyward.verifier.table;

import org.jspecify.annotations.NullMarked;
