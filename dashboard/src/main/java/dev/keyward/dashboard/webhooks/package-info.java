/** The pages of a space's webhooks. */
@NullMarked
package dev.keyward.dashboard.webhooks;

import org.jspecify.annotations.NullMarked;
