/** How soon and how fast events reach a webhook's receiver. */
@NullMarked
package dev.keyward.bench.webhooks;

import org.jspecify.annotations.NullMarked;
