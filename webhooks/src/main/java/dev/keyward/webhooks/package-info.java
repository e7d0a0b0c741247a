/** Delivers each space's events to its webhooks. The history is the outbox, so a webhook's state is a place in it. */
@NullMarked
package dev.keyward.webhooks;

import org.jspecify.annotations.NullMarked;
