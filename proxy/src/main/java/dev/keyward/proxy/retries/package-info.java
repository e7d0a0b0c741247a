/** Lets a write with an idempotency key reach the API at most once, and answers its retries. */
@NullMarked
package dev.keyward.proxy.retries;

import org.jspecify.annotations.NullMarked;
