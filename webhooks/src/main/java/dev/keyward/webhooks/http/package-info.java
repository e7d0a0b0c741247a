/** One signed request to a receiver, and the addresses that it may go to. */
@NullMarked
package dev.keyward.webhooks.http;

import org.jspecify.annotations.NullMarked;
