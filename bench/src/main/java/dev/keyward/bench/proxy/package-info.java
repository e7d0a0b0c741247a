/** The proxy beside nginx, and what an idempotency key costs. */
@NullMarked
package dev.keyward.bench.proxy;

import org.jspecify.annotations.NullMarked;
